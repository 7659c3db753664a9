// The day's map: where the vans were last seen, selecting with a box, and the position of a new order.

import { day } from "./parts.js";

const frame = day.querySelector(".map");
const map = frame?.leaflet;
const several = document.getElementById("select-several");
const seen = L.layerGroup();
const newOrder = tdtspMap.pin([0, 0], "+", "picked", "The new order");
const SHORTEST_DRAG = 5;

export const selectingSeveral = () => several?.ariaPressed === "true";
export const mark = (ids) => frame?.tour.select(ids);
export const showOnly = (van) => frame?.tour.showOnly(van);

export function draw(drawing) {
  frame?.tour.show(drawing);
  drawSeen(drawing);
}

/** Pans only if the stop is out of view or under the card. */
export function reveal(id) {
  const stop = frame?.tour.stops().find((each) => each.id === id);
  const card = day.querySelector("#card .card");
  const covered = card && getComputedStyle(card.parentElement).position === "absolute" ? card.offsetWidth : 0;
  if (stop) map.panInside(stop.at, { paddingTopLeft: [40, 40], paddingBottomRight: [covered + 40, 40] });
}

export function markNewOrder(at) {
  if (!map || !at) return void newOrder.remove();
  newOrder.setLatLng(at).addTo(map);
  map.panInside(at, { padding: [40, 40] });
}

function drawSeen(drawing) {
  seen.clearLayers();
  for (const { at, label, colour } of drawing.seen) {
    const html = tdtspMap.element("span", label);
    html.style.background = colour;
    const icon = L.divIcon({ html, className: "seen", iconSize: [0, 0] });
    L.marker(at, { icon, interactive: false, keyboard: false, zIndexOffset: -500 }).addTo(seen);
  }
}

function dragBox(down) {
  if (!several || down.button || !(down.shiftKey || selectingSeveral()) || down.target.closest(".leaflet-control")) return;
  const from = map.mouseEventToLatLng(down);
  const box = L.rectangle([from, from], { weight: 1, color: "#1a5fd0", interactive: false }).addTo(map);
  const stretch = (event) => box.setBounds([from, map.mouseEventToLatLng(event)]);
  const listening = new AbortController();
  function end(up) {
    listening.abort();
    box.remove();
    if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < SHORTEST_DRAG) return;
    const inside = frame.tour.stops().filter((stop) => box.getBounds().contains(stop.at));
    tdtspMap.send(map, "map:stops", { ids: inside.map((stop) => stop.id) });
  }
  for (const [name, listener] of Object.entries({ pointermove: stretch, pointerup: end, pointercancel: end })) {
    window.addEventListener(name, listener, { signal: listening.signal });
  }
}

if (map) {
  seen.addTo(map);
  drawSeen(JSON.parse(frame.querySelector('script[type="application/json"]').textContent).tour);
  map.boxZoom.disable();
  map.getContainer().addEventListener("pointerdown", dragBox);
  map.on("click", ({ latlng }) => tdtspMap.send(map, "map:pick", { lat: latlng.lat, lon: latlng.wrap().lng }));
  // A proposal takes its room from the map.
  new ResizeObserver(() => map.invalidateSize({ animate: false })).observe(frame);
  several?.addEventListener("click", () => {
    several.ariaPressed = String(!selectingSeveral());
    frame.classList.toggle("picking", selectingSeveral());
    map.dragging[selectingSeveral() ? "disable" : "enable"]();
  });
  // Choosing the map lets it be dragged again.
  map.on("focus click", () => selectingSeveral() && map.dragging.disable());
}
