// Tours on a map: a plan with numbered stops, or several as layers.
const tdtspTours = (() => {
  const { card, pin, send } = tdtspMap;
  const ROOM_FOR_AN_ARROW = 42;
  const FEW_PINS = 60;
  const MARKS = { done: "✓", failed: "✕", handover: "⇄" };
  const STREET_ZOOM = 16;
  const PIN_PIXELS = 21;
  const SQUARE_PIXELS_FOR_A_NUMBER = 2200;

  // Makes Leaflet place pins by flat transforms. With 3D ones each is a layer, and 500 take half a second to repaint.
  L.Browser.ie3d = true;

  // Nudges pins that would hide each other, such as customers at one address. The legs keep the true positions.
  function spread(map, markers) {
    const homes = markers.map((marker) => map.project(marker.getLatLng()));
    const spots = homes.map(({ x, y }, k) => ({ x: x + Math.cos(k) / 10, y: y + Math.sin(k) / 10 }));
    for (let round = 0; round < 12; round++) {
      spots.forEach((a, k) => {
        for (const b of spots.slice(0, k)) {
          const apart = Math.hypot(a.x - b.x, a.y - b.y);
          if (apart >= PIN_PIXELS) continue;
          const push = (PIN_PIXELS - apart) / (2 * apart);
          const [x, y] = [(a.x - b.x) * push, (a.y - b.y) * push];
          [a.x, a.y, b.x, b.y] = [a.x + x, a.y + y, b.x - x, b.y - y];
        }
      });
    }
    markers.forEach((marker, k) => {
      marker.getElement().style.translate = `${spots[k].x - homes[k].x}px ${spots[k].y - homes[k].y}px`;
    });
  }

  function arrowAlong(map, points, colour) {
    const pixels = points.map((at) => map.project(at));
    const steps = pixels.slice(1).map((pixel, k) => pixel.distanceTo(pixels[k]));
    let rest = steps.reduce((sum, step) => sum + step, 0) / 2;
    if (2 * rest < ROOM_FOR_AN_ARROW) return null;
    let k = 0;
    while (rest > steps[k]) rest -= steps[k++];
    const heading = pixels[k + 1].subtract(pixels[k]);
    const at = map.unproject(pixels[k].add(heading.multiplyBy(rest / steps[k])));
    const html = `<svg viewBox="-8 -8 16 16" style="rotate: ${Math.atan2(heading.y, heading.x)}rad">
      <path d="M-5-6 7 0-5 6-2.5 0Z" fill="${colour}" stroke="#fff"/></svg>`;
    const icon = L.divIcon({ html, className: "arrow", iconSize: [16, 16] });
    return L.marker(at, { icon, interactive: false, keyboard: false, zIndexOffset: -1000 });
  }

  // Brings drawn things, kept by key, in line with `items`. What has not changed stays, so a move costs little.
  function sync(drawn, items, keyOf, draw) {
    const wanted = new Map(items.map((item) => [keyOf(item), item]));
    for (const [key, thing] of drawn) if (!wanted.has(key)) drawn.delete(key) && thing?.remove();
    for (const [key, item] of wanted) if (!drawn.has(key)) drawn.set(key, draw(item));
  }

  const legKey = ({ points, colour, estimated, behind }) => [points[0], points.at(-1), points.length, colour, estimated, behind].join();

  // Arrows depend on the zoom: a leg gets one only where there is room for it.
  function keepArrows(map, legs) {
    const arrows = L.layerGroup();
    const drawn = new Map();
    function draw(leg) {
      const arrow = arrowAlong(map, leg.points, leg.colour)?.addTo(arrows);
      return arrow && { remove: () => arrows.removeLayer(arrow) };
    }
    const redraw = () => sync(drawn, legs(), (leg) => `${map.getZoom()} ${legKey(leg)}`, draw);
    map.on("zoomend", redraw);
    redraw();
    return { arrows, redraw };
  }

  function drawTour(map, firstTour, frame) {
    const [markers, lines] = [new Map(), new Map()];
    map.getPane("mapPane").style.willChange = "transform";
    const casing = L.polyline([], { color: "#fff", weight: 7, interactive: false }).addTo(map);
    let tour = firstTour;
    let onlyVan;
    let picked;
    let selected = new Set();
    const dimmed = ({ van }) => onlyVan !== undefined && van !== undefined && van !== onlyVan;
    const { arrows, redraw } = keepArrows(map, () => tour.legs.filter((leg) => !dimmed(leg) && !leg.behind));
    arrows.addTo(map);

    function arrangePins() {
      const view = map.getBounds();
      const inView = [...markers.values()].filter((marker) => !dimmed(marker.stop) && view.contains(marker.getLatLng()));
      const taken = inView.length > FEW_PINS && L.bounds(inView.map((marker) => map.project(marker.getLatLng()))).getSize();
      const room = Math.min(map.getSize().x * map.getSize().y, taken && map.getZoom() < STREET_ZOOM ? 2 * taken.x * taken.y : Infinity);
      const crowded = inView.length * SQUARE_PIXELS_FOR_A_NUMBER > room;
      frame.classList.toggle("crowded", crowded);
      for (const marker of markers.values()) marker.getElement().style.translate = "";
      if (!crowded) spread(map, inView);
    }

    function highlight(id) {
      markers.get(picked)?.getElement().classList.remove("picked");
      markers.get((picked = id))?.getElement().classList.add("picked");
    }

    const terminals = { S: "Start: ", E: "End: " };
    const titleOf = ({ number, letter, label }) => (number ? `${number}. ` : (terminals[letter] ?? "")) + label;

    function drawStop({ id, at, number, unserved }) {
      const marker = pin(at, "", number || unserved ? "stop" : "depot", "").addTo(map);
      // The timetable is the keyboard's way to a stop, and must not lie behind hundreds of pins.
      marker.getElement().tabIndex = -1;
      if (firstTour.selects && (number || unserved)) {
        return marker.on("click", ({ originalEvent: keys }) => send(map, "map:stop", { id, also: keys.shiftKey || keys.ctrlKey || keys.metaKey }));
      }
      marker.bindPopup(() => card({ label: titleOf(marker.stop), note: marker.stop.note }), { offset: [0, -4] });
      return marker.on("popupopen", () => {
        if (firstTour.selects) return;
        highlight(id);
        send(map, "map:stop", { id });
      });
    }

    function dress(marker, stop) {
      const element = marker.getElement();
      const looks = { late: stop.number && stop.late, van: stop.colour, unserved: stop.unserved, dimmed: dimmed(stop) };
      for (const state of ["done", "failed", "arrived", "handover"]) looks[state] = stop.state === state;
      Object.assign(looks, { moved: stop.moved, picked: selected.has(stop.id) || stop.id === picked });
      const dressing = JSON.stringify([stop.number, stop.label, stop.at, looks]);
      marker.stop = stop;
      if (marker.dressing === dressing) return;
      marker.dressing = dressing;
      marker.setLatLng(stop.at);
      for (const [name, on] of Object.entries(looks)) element.classList.toggle(name, Boolean(on));
      element.classList.toggle("stop", Boolean(stop.number));
      element.style.setProperty("--van", stop.colour ?? "");
      element.firstChild.textContent = stop.unserved ? "!" : (MARKS[stop.state] ?? (stop.number || stop.letter));
      element.title = element.ariaLabel = titleOf(stop);
    }

    function drawLeg(leg) {
      const style = { color: leg.colour, weight: 3.5, opacity: dimmed(leg) ? 0.15 : leg.behind ? 0.3 : 1, dashArray: leg.estimated ? "2 7" : null };
      return L.polyline(leg.points, { ...style, className: "leg", interactive: false }).addTo(map);
    }

    function show(newTour) {
      tour = newTour;
      const seen = new Map();
      // Two legs may share their ends, as between customers at one address.
      const keyOf = (leg) => {
        const key = `${legKey(leg)} ${dimmed(leg)}`;
        return `${key} ${seen.set(key, (seen.get(key) ?? 0) + 1).get(key)}`;
      };
      casing.setLatLngs(tour.legs.filter((leg) => !dimmed(leg)).map((leg) => leg.points));
      sync(lines, tour.legs, keyOf, drawLeg);
      sync(markers, tour.stops, (stop) => stop.id, drawStop);
      for (const stop of tour.stops) dress(markers.get(stop.id), stop);
      redraw();
      arrangePins();
    }

    // The drawings of the vans that have changed, by their number, and everyone who is on no van.
    function showVans(vans, unserved) {
      const kept = (item) => !item.unserved && !(item.van in vans);
      const drawings = Object.values(vans).map((van) => van.drawing);
      const stops = [...tour.stops.filter(kept), ...drawings.flatMap((drawing) => drawing.stops), ...unserved];
      const legs = [...tour.legs.filter(kept), ...drawings.flatMap((drawing) => drawing.legs)];
      show({ stops: [...new Map(stops.map((stop) => [stop.id, stop])).values()], legs });
    }

    function showOnly(van) {
      onlyVan = van === undefined ? undefined : Number(van);
      show(tour);
    }

    function pick(id) {
      map.closePopup();
      highlight(id);
      markers.get(id)?.openPopup();
    }

    function select(ids) {
      selected = new Set(ids);
      for (const marker of markers.values()) dress(marker, marker.stop);
    }

    map.on("moveend", arrangePins);
    show(firstTour);
    return { show, showVans, showOnly, pick, highlight, select, stops: () => tour.stops.filter((stop) => !dimmed(stop)) };
  }

  function drawLayers(map, { layers, places }) {
    const groups = new Map();
    // The first layer is the best tour: widest and lowest, so that tours sharing its legs show on top of it.
    layers.forEach(({ key, colour, dashes, legs }, index) => {
      const style = { color: colour, dashArray: dashes, lineCap: "butt", className: "layer", interactive: false };
      const line = L.polyline(legs, { ...style, weight: index ? 3 : 8, opacity: index ? 1 : 0.4 });
      const everyThirdLeg = legs.filter((_, k) => k % 3 === index % 3).map((points) => ({ points, colour }));
      const { arrows } = keepArrows(map, () => everyThirdLeg);
      groups.set(key, L.layerGroup([line, arrows]).addTo(map));
    });
    map.createPane("places").style.zIndex = 450;
    for (const place of places) {
      const dot = { pane: "places", radius: 3.5, color: "#17262b", weight: 1.5, fillColor: "#fff", fillOpacity: 1 };
      const marker = place.depot ? pin(place.at, "D", "depot", place.label) : L.circleMarker(place.at, dot);
      marker.bindPopup(() => card(place)).addTo(map);
    }
    return (key, shown) => (shown ? groups.get(key)?.addTo(map) : groups.get(key)?.remove());
  }

  return { drawTour, drawLayers };
})();
