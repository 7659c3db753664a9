// Tours on a map: one with numbered stops, or several as layers.
const tdtspTours = (() => {
  const { card, pin, send } = tdtspMap;
  const ROOM_FOR_AN_ARROW = 42;
  const NUMBERS_THAT_FIT = 150;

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

    function thinOut() {
      const view = map.getBounds();
      const inView = tour.stops.filter((stop) => view.contains(stop.at)).length;
      frame.classList.toggle("crowded", inView > NUMBERS_THAT_FIT * Math.min(1, map.getSize().x / 700));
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
        marker.bindPopup(() => card({ label, note: stop.note }), { offset: [0, -4] });
        marker.on("popupopen", () => {
          highlight(stop.id);
          send(map, "map:stop", { id: stop.id });
        });
        markers.set(stop.id, marker);
      }
      redraw();
      thinOut();
    }

    function pick(id) {
      map.closePopup();
      highlight(id);
      markers.get(id)?.openPopup();
    }

    map.on("moveend", thinOut);
    show(firstTour);
    return { show, pick, highlight };
  }

  function drawLayers(map, { layers, places }) {
    const groups = new Map();
    // The first layer is the best tour: widest and lowest, so that tours sharing its legs show on top of it.
    layers.forEach(({ key, colour, dashes, legs }, index) => {
      const style = { color: colour, dashArray: dashes, lineCap: "butt", className: "layer", interactive: false };
      const line = L.polyline(legs, { ...style, weight: index ? 2.5 : 6, opacity: index ? 1 : 0.55 });
      const { arrows } = keepArrows(map, () => legs.map((points) => ({ points, colour })).filter((_, k) => k % 3 === index % 3));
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
