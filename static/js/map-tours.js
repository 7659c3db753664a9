// Tours on a map: one with numbered stops, or several as layers.
const tdtspTours = (() => {
  const { card, pin, send } = tdtspMap;
  const ROOM_FOR_AN_ARROW = 42;
  const PIN_PIXELS = 21;
  const SQUARE_PIXELS_FOR_A_NUMBER = 2200;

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

  // Arrows depend on the zoom: a leg gets one only where there is room for it.
  function keepArrows(map, legs) {
    const arrows = L.layerGroup();
    function redraw() {
      arrows.clearLayers();
      for (const leg of legs()) arrowAlong(map, leg.points, leg.colour)?.addTo(arrows);
    }
    map.on("zoomend", redraw);
    redraw();
    return { arrows, redraw };
  }

  function drawTour(map, firstTour, frame) {
    const drawn = L.layerGroup().addTo(map);
    const markers = new Map();
    let tour = firstTour;
    const { arrows, redraw } = keepArrows(map, () => tour.legs);
    arrows.addTo(map);

    function arrangePins() {
      const view = map.getBounds();
      const inView = [...markers.values()].filter((marker) => view.contains(marker.getLatLng()));
      const crowded = inView.length * SQUARE_PIXELS_FOR_A_NUMBER > map.getSize().x * map.getSize().y;
      frame.classList.toggle("crowded", crowded);
      for (const marker of markers.values()) marker.getElement().style.translate = "";
      if (!crowded) spread(map, inView);
    }

    function highlight(id) {
      for (const [key, marker] of markers) marker.getElement().classList.toggle("picked", key === id);
    }

    function show(newTour) {
      tour = newTour;
      drawn.clearLayers();
      markers.clear();
      L.polyline(tour.legs.map((leg) => leg.points), { color: "#fff", weight: 7, interactive: false }).addTo(drawn);
      for (const { points, colour, estimated } of tour.legs) {
        const style = { color: colour, weight: 3.5, dashArray: estimated ? "2 7" : null };
        L.polyline(points, { ...style, className: "leg", interactive: false }).addTo(drawn);
      }
      for (const stop of tour.stops) {
        const label = stop.number ? `${stop.number}. ${stop.label}` : stop.label;
        const kind = stop.number ? `stop${stop.late ? " late" : ""}` : "depot";
        const marker = pin(stop.at, stop.number || "D", kind, label).addTo(drawn);
        // The timetable is the keyboard's way to a stop, and must not lie behind hundreds of pins.
        marker.getElement().tabIndex = -1;
        marker.bindPopup(() => card({ label, note: stop.note }), { offset: [0, -4] });
        marker.on("popupopen", () => {
          highlight(stop.id);
          send(map, "map:stop", { id: stop.id });
        });
        markers.set(stop.id, marker);
      }
      redraw();
      arrangePins();
    }

    function pick(id) {
      map.closePopup();
      highlight(id);
      markers.get(id)?.openPopup();
    }

    map.on("moveend", arrangePins);
    show(firstTour);
    return { show, pick, highlight };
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
