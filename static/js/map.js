// Draws on a folium map what routing/maps put beside it as JSON. Users' text only ever becomes text nodes.
const tdtspMap = (() => {
  const groundModule = new URL("map-ground.js", document.currentScript.src);

  function element(tag, text, className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function card({ label, note, url }) {
    const box = element("div", "");
    const title = box.appendChild(element("strong", url ? "" : label));
    if (url) title.append(Object.assign(element("a", label), { href: url }));
    if (note) box.append(element("span", note, "sub"));
    return box;
  }

  function pin(at, text, kind, title) {
    const size = kind === "depot" ? 26 : 21;
    const icon = L.divIcon({ html: element("span", text), className: `pin ${kind}`, iconSize: [size, size] });
    const marker = L.marker(at, { icon, title, zIndexOffset: kind === "depot" ? 1000 : 0, riseOnHover: true });
    return marker.on("add", () => marker.getElement().setAttribute("aria-label", title));
  }

  function send(map, name, detail) {
    map.getContainer().dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }

  function drawPoints(map, points) {
    const renderer = points.length > 1000 ? L.canvas() : undefined;
    const radius = points.length > 150 ? 4.5 : 6;
    for (const point of points) {
      const at = [point.lat, point.lon];
      const style = { renderer, radius, color: "#fff", weight: 1.2, fillColor: point.colour, fillOpacity: 1 };
      const marker =
        point.kind === "depot"
          ? pin(at, "D", "depot", point.label)
          : L.circleMarker(at, { ...style, className: `point ${point.kind}` });
      marker.bindPopup(() => card(point)).addTo(map);
    }
  }

  function drawZones(map, zones) {
    zones.forEach((zone, index) => {
      const marker = pin([zone.lat, zone.lon], index + 1, "zone", zone.label).bindPopup(() => card(zone));
      marker.addTo(map).getElement().style.boxShadow = `0 0 0 4px ${zone.colour}`;
    });
  }

  function allowPicking(map, inputIds, frame) {
    frame.classList.add("picking");
    const marker = pin([0, 0], "+", "picked", "The chosen position");
    map.on("click", ({ latlng }) => {
      marker.setLatLng(latlng).addTo(map);
      const [lat, lon] = [latlng.lat, latlng.wrap().lng].map((degrees) => Number(degrees.toFixed(6)));
      if (Array.isArray(inputIds)) {
        document.getElementById(inputIds[0]).value = lat;
        document.getElementById(inputIds[1]).value = lon;
      }
      send(map, "map:pick", { lat, lon });
    });
  }

  // The wheel and one finger scroll the page until the map is chosen, so that a map never traps scrolling.
  function yieldToScrolling(map) {
    const handlers = L.Browser.mobile ? [map.scrollWheelZoom, map.dragging] : [map.scrollWheelZoom];
    const release = () => handlers.forEach((handler) => handler.disable());
    map.on("focus click", () => handlers.forEach((handler) => handler.enable())).on("blur", release);
    release();
  }

  function draw(map) {
    const frame = map.getContainer().parentElement;
    const drawing = JSON.parse(frame.querySelector('script[type="application/json"]').textContent);
    // The switch for tiles must cover no stop.
    const padding = { paddingTopLeft: [28, drawing.tile_switch ? 60 : 28], paddingBottomRight: [28, 28] };
    const fit = () => map.fitBounds(drawing.bounds, { ...padding, maxZoom: 16, animate: false });
    fit();
    // The rest of the page, still to be parsed, can change the map's size. So can turning a phone.
    let touched = false;
    for (const name of ["pointerdown", "keydown"]) frame.addEventListener(name, () => (touched = true), true);
    map.on("resize", () => touched || fit());
    document.addEventListener("DOMContentLoaded", () => map.invalidateSize({ animate: false }) && fit());
    frame.addEventListener("htmx:beforeCleanupElement", (event) => event.target === frame && map.remove());
    map.attributionControl.setPrefix(false);
    L.control.scale({ imperial: false }).addTo(map);
    yieldToScrolling(map);
    import(groundModule).then(({ drawGround }) => frame.isConnected && drawGround(map, drawing, frame));
    frame.leaflet = map;
    if (drawing.points) drawPoints(map, drawing.points);
    if (drawing.zones) drawZones(map, drawing.zones);
    if (drawing.pick) allowPicking(map, drawing.pick, frame);
    if (drawing.tour) frame.tour = tdtspTours.drawTour(map, drawing.tour, frame);
    if (drawing.layers) frame.showLayer = tdtspTours.drawLayers(map, drawing);
  }

  return { draw, element, card, pin, send };
})();
