// What lies under a map's drawing: tiles, and under those the extract, which shows wherever a tile is missing.
const OSM_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const ROAD_WIDTHS = { motorway: 3.2, trunk: 3, primary: 2.4, secondary: 1.9, tertiary: 1.5 };
const SCENERY = {
  park: { stroke: false, fillColor: "#d8e8cf", fillOpacity: 1 },
  water: { stroke: false, fillColor: "#c3dcea", fillOpacity: 1 },
  waterline: { color: "#c3dcea", weight: 3 },
};
const NAMES_FROM_ZOOM = 13.5;
const SAME_NAME_PIXELS = 260;
const { element } = tdtspMap;

// Null for any failure: a map is still of use without its ground.
async function ask(url, options) {
  const response = await fetch(url, options).catch(() => null);
  return response?.ok ? response.json().catch(() => null) : null;
}

// Shows what `url` has for the view, again whenever the view has moved out of it or changed its scale.
function follow(map, url, frame, show) {
  let loaded = null;
  async function load() {
    if (loaded?.box.contains(map.getBounds()) && Math.abs(map.getZoom() - loaded.zoom) < 1) return;
    const wanted = (loaded = { box: map.getBounds().pad(0.25), zoom: map.getZoom() });
    const found = await ask(`${url}?box=${wanted.box.toBBoxString()}`);
    if (wanted !== loaded || !frame.isConnected) return;
    if (found) show(found);
    else loaded = null;
  }
  map.on("moveend", load);
  load();
}

function pane(map, name, zIndex) {
  map.createPane(name).style.zIndex = zIndex;
  return name;
}

function drawRoads(map, url, frame) {
  const renderer = L.canvas({ pane: pane(map, "roads", 150) });
  const roads = L.layerGroup([], { attribution: OSM_CREDIT }).addTo(map);
  follow(map, url, frame, (classes) => {
    roads.clearLayers();
    const scale = Math.max(1, map.getZoom() - 14);
    for (const [name, lines] of Object.entries(classes).reverse()) {
      const width = ROAD_WIDTHS[name] ?? 0.9;
      const color = width > 2 ? "#bcc5c1" : "#cfd6d2";
      L.polyline(lines, { renderer, color, weight: width * scale, interactive: false }).addTo(roads);
    }
    frame.dataset.roads = Object.values(classes).flat().length;
  });
}

function drawScenery(map, url, frame) {
  const renderer = L.canvas({ pane: pane(map, "scenery", 140) });
  map.getPane(pane(map, "names", 160)).ariaHidden = "true";
  const [areas, labels] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
  let streets = [];
  const write = () => writeNames(map, streets, labels.clearLayers());
  map.on("moveend", write);
  follow(map, url, frame, ({ shapes, names }) => {
    areas.clearLayers();
    for (const [kind, style] of Object.entries(SCENERY)) {
      const draw = kind === "waterline" ? L.polyline : L.polygon;
      for (const rings of shapes[kind] ?? []) draw(rings, { ...style, renderer, interactive: false }).addTo(areas);
    }
    streets = names;
    write();
    frame.dataset.scenery = Object.values(shapes).flat().length;
  });
}

// In the order given, each name that finds room.
function writeNames(map, streets, layer) {
  if (map.getZoom() < NAMES_FROM_ZOOM) return;
  const view = L.bounds([0, 0], map.getSize());
  const written = [];
  for (const [name, lat, lon, angle] of streets) {
    const at = map.latLngToContainerPoint([lat, lon]);
    const along = L.point(Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180));
    const half = L.point(Math.abs(along.x), Math.abs(along.y)).multiplyBy(3 * name.length).add([8, 8]);
    const box = L.bounds(at.subtract(half), at.add(half));
    const hinders = (other) => other.box.overlaps(box) || (other.name === name && other.at.distanceTo(at) < SAME_NAME_PIXELS);
    if (!view.contains(box) || written.some(hinders)) continue;
    written.push({ name, at, box });
    const html = element("span", name);
    html.style.transform = `translate(-50%, -50%) rotate(${-angle}deg)`;
    const icon = L.divIcon({ html, className: "street-name", iconSize: [0, 0] });
    L.marker([lat, lon], { icon, pane: "names", interactive: false, keyboard: false }).addTo(layer);
  }
}

function drawPlainGround(map) {
  const ground = L.gridLayer({ zIndex: 0, maxZoom: 19 });
  ground.createTile = () => element("div", "", "plain-tile");
  ground.addTo(map);
}

async function offerTiles(map, url, frame) {
  let state = await ask(url);
  if (!state || !frame.isConnected) return;
  const label = element("label", "", "tile-switch leaflet-bar");
  const box = label.appendChild(Object.assign(element("input", ""), { type: "checkbox", disabled: !state.can_switch }));
  label.appendChild(element("span", "Street map")).append(element("small", "from outside: openstreetmap.org"));
  label.title = "When on, browsers ask openstreetmap.org for the area in view. This holds for everyone who uses this tdtsp.";
  L.DomEvent.disableClickPropagation(label);
  Object.assign(L.control({ position: "topright" }), { onAdd: () => label }).addTo(map);

  let tiles = null;
  function show() {
    box.checked = Boolean(state.url);
    tiles?.remove();
    // OpenStreetMap refuses tiles without a Referer, which Django's default policy withholds.
    const options = { attribution: OSM_CREDIT, maxZoom: 19, referrerPolicy: "origin", className: "street-tiles" };
    tiles = state.url ? L.tileLayer(state.url, options).addTo(map) : null;
  }
  frame.addEventListener("map:tiles", ({ detail }) => {
    state = detail;
    show();
  });
  box.addEventListener("change", async () => {
    const headers = JSON.parse(document.body.getAttribute("hx-headers"));
    const body = new URLSearchParams({ tiles: box.checked ? "on" : "off" });
    const detail = (await ask(url, { method: "POST", headers, body })) ?? state;
    for (const each of document.querySelectorAll(".map")) each.dispatchEvent(new CustomEvent("map:tiles", { detail }));
  });
  show();
}

export function drawGround(map, drawing, frame) {
  if (drawing.roads) drawRoads(map, drawing.roads, frame);
  else drawPlainGround(map);
  if (drawing.scenery) drawScenery(map, drawing.scenery, frame);
  if (drawing.tile_switch) offerTiles(map, drawing.tile_switch, frame);
}
