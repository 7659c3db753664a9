// Leads through the lines whose position is missing or in doubt. A line's box holds what the planner has settled.
(() => {
  const GRADES = { approximate: "a guess", street: "street only" };
  let map = null;
  let current = null;
  let lines = [];
  const pins = new Map();
  const offered = L.layerGroup();
  L.Map.addInitHook(function () {
    map = this;
  });

  const boxOf = (line) => line.querySelector("input");
  const say = (line, text) => (line.querySelector('[role="status"]').textContent = text);
  const isOpen = (line) => !["found", "placed"].includes(line.dataset.state);

  function pointIn(text = "") {
    const [, lat, lon] = text.match(/^\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*$/) ?? [];
    return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? [Number(lat), Number(lon)] : null;
  }

  function drawPin(line) {
    pins.get(line)?.remove();
    const at = pointIn(line.dataset.at);
    if (!map || !at) return;
    const kind = `${isOpen(line) ? "guess" : "placed"}${line === current ? " current" : ""}`;
    const text = line.dataset.key === "depot" ? "D" : line.dataset.key;
    const pin = tdtspMap.pin(at, text, kind, boxOf(line).labels[0].textContent);
    pin.setZIndexOffset(line === current ? 2000 : 0).addTo(map).dragging.enable();
    pin.on("click", () => leadTo(line));
    pin.on("dragend", () => {
      const { lat, lng } = pin.getLatLng().wrap();
      // Leaflet is not done with the pin until this event has passed.
      setTimeout(() => (place(line, [lat, lng]), leadTo(line, false)));
    });
    pins.set(line, pin);
  }

  function showOnMap(move) {
    if (!map) return;
    offered.clearLayers().addTo(map);
    const points = [...current.querySelectorAll(".candidates button")].map((button, k) => {
      const at = pointIn(button.dataset.at);
      const pin = tdtspMap.pin(at, String.fromCharCode(65 + k), "candidate", button.textContent);
      offered.addLayer(pin.on("click", () => button.click()));
      return at;
    });
    const own = pointIn(current.dataset.at);
    const shown = own && !current.dataset.searched ? [own] : points;
    if (move && shown.length) map.fitBounds(shown, { padding: [60, 60], maxZoom: 17, animate: false });
  }

  function choose(line, move = true) {
    if (line === current) return;
    const before = current;
    current = line;
    for (const each of [before, line].filter(Boolean)) {
      each.classList.toggle("chosen", each === line);
      drawPin(each);
    }
    showOnMap(move);
  }

  // Not for a line that was clicked, whose buttons would slide under the pointer.
  function leadTo(line, move = true) {
    choose(line, move);
    line.closest(".placings")?.scrollTo({ top: line.offsetTop - 8 });
  }

  function next() {
    const from = lines.indexOf(current) + 1;
    const line = [...lines.slice(from), ...lines.slice(0, from - 1)].find(isOpen);
    const target = line ? boxOf(line) : current.closest(".card").querySelector(".actions button");
    if (line) leadTo(line);
    // A phone's keyboard would cover the map.
    if (!L.Browser.mobile) target.focus({ preventScroll: Boolean(line) });
  }

  // Rows with the same address are at the same place.
  function place(line, point, text) {
    const { address, key } = line.dataset;
    if (key === "depot") forgetOtherDepots(line, point);
    const alike = lines.filter((each) => address && each.dataset.address === address && isOpen(each));
    for (const each of new Set([line, ...alike])) {
      each.dataset.at = point.map((degrees) => Number(degrees.toFixed(6))).join(", ");
      each.dataset.state = "placed";
      boxOf(each).value = text ?? each.dataset.at;
      const badge = each.querySelector(".badge");
      if (badge) Object.assign(badge, { textContent: "Placed", className: "badge good" });
      each.querySelector("[data-accept]")?.remove();
      say(each, "");
      drawPin(each);
    }
  }

  // A pin that is nudged keeps its address, and one that goes across town does not.
  function forgetOtherDepots(line, point) {
    const { depot_row: row, depot_address: address } = boxOf(line).form.elements;
    const before = pointIn(line.dataset.at);
    if (row) row.value = "";
    if (before && line.dataset.state === "found" && L.latLng(before).distanceTo(point) > 500) address.value = "";
  }

  function candidateButton({ lat, lon, found, grade }) {
    const button = tdtspMap.element("button", found, "button small");
    Object.assign(button.dataset, { at: `${lat}, ${lon}`, grade });
    if (GRADES[grade]) button.dataset.note = GRADES[grade];
    return button;
  }

  async function search(line, url) {
    const text = boxOf(line).value;
    if (text.trim().length < 3 || pointIn(text)) return;
    const response = await fetch(`${url}?${new URLSearchParams({ q: text })}`).catch(() => null);
    const found = response?.ok ? (await response.json()).candidates : null;
    if (boxOf(line).value !== text) return;
    say(line, found ? (found.length ? "" : "Nothing on the map is called that.") : "The search failed. Try again.");
    line.querySelector(".candidates").replaceChildren(...(found ?? []).map(candidateButton));
    line.dataset.searched = "yes";
    if (line === current) showOnMap(true);
  }

  function listen(line) {
    const box = boxOf(line);
    const url = line.closest("[data-search]")?.dataset.search;
    let timer = null;
    box.addEventListener("focus", () => choose(line));
    box.addEventListener("input", () => {
      clearTimeout(timer);
      if (url) timer = setTimeout(() => search(line, url), 250);
    });
    box.addEventListener("change", () => pointIn(box.value) && place(line, pointIn(box.value), box.value));
    // Enter would press the form's first button, which may save.
    box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      box.form.requestSubmit(line.closest(".card").querySelector(".actions button"));
    });
    line.addEventListener("click", (event) => {
      const button = event.target.closest("button");
      if (!button) return choose(line);
      if (!button.matches("[data-at], [data-accept], [data-next]")) return;
      event.preventDefault();
      if (!button.matches("[data-next]")) place(line, pointIn(button.dataset.at ?? line.dataset.at));
      if (button.dataset.at) say(line, button.textContent);
      if (line.dataset.searched && button.dataset.at) {
        line.querySelector('input[type="hidden"]').value = button.dataset.grade === "exact" ? button.textContent : "";
      }
      next();
    });
  }

  document.addEventListener("map:pick", ({ detail: { lat, lon } }) => current && place(current, [lat, lon]));
  // The geocoder has answered. Sending the form, rather than reloading, keeps what was typed meanwhile.
  document.addEventListener("job-ended", () => {
    const form = document.getElementById("geocoder")?.closest("form");
    form?.submit();
  });
  document.addEventListener("DOMContentLoaded", () => {
    lines = [...document.querySelectorAll(".placing")];
    for (const line of lines) {
      listen(line);
      drawPin(line);
    }
    const first = lines.find((line) => line.dataset.key === location.hash.replace("#point-", "")) ?? lines.find(isOpen);
    // After the map has fitted itself to the page.
    setTimeout(() => {
      if (!lines.length) return;
      leadTo(first ?? lines[0], Boolean(first));
      map?.on("resize", () => showOnMap(true));
    });
  });
})();
