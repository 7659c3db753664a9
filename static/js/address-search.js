// Offers the places that a typed address may mean. Picking one fills in the form's position.
(() => {
  const GRADES = { approximate: "a guess", street: "street only" };
  const frame = document.currentScript.previousElementSibling;
  const box = frame.querySelector('[name="address"]');
  const [offered, status] = [".candidates", '[role="status"]'].map((name) => frame.querySelector(name));
  let map = null;
  let timer = null;
  let beforePick = null;
  L.Map.addInitHook(function () {
    map = this;
  });

  const inputs = () => ["lat", "lon"].map((name) => box.form.elements[name]);
  const fill = (values) => inputs().forEach((input, k) => (input.value = values[k]));

  function candidateButton({ lat, lon, found, grade }) {
    const button = Object.assign(tdtspMap.element("button", found, "button small"), { type: "button" });
    Object.assign(button.dataset, { at: `${lat.toFixed(6)}, ${lon.toFixed(6)}`, grade });
    if (GRADES[grade]) button.dataset.note = GRADES[grade];
    return button;
  }

  async function search() {
    const text = box.value;
    if (text.trim().length < 3) return;
    const response = await fetch(`${frame.dataset.search}?${new URLSearchParams({ q: text })}`).catch(() => null);
    const found = response?.ok ? (await response.json()).candidates : null;
    if (box.value !== text) return;
    status.textContent = found ? (found.length ? "" : "Nothing on the map is called that.") : "The search failed.";
    offered.replaceChildren(...(found ?? []).map(candidateButton));
  }

  box.addEventListener("input", () => {
    // A position that was picked for another text must not pass for this one's.
    if (beforePick) fill(beforePick);
    beforePick = null;
    status.textContent = "";
    offered.replaceChildren();
    clearTimeout(timer);
    if (frame.dataset.search) timer = setTimeout(search, 250);
  });

  offered.addEventListener("click", ({ target }) => {
    if (!target.dataset.at) return;
    const at = target.dataset.at.split(",").map(Number);
    const before = beforePick ?? inputs().map((input) => input.value);
    fill(at);
    map?.setView(at, 16, { animate: false }).fire("click", { latlng: L.latLng(at) });
    beforePick = before;
    // A guess, such as the middle of a street, must not take the place of a typed house number.
    if (target.dataset.grade === "exact" || !/\d/.test(box.value)) box.value = target.textContent.replace(/ \(.*\)$/, "");
    status.textContent = `Placed at ${target.textContent}.`;
    offered.replaceChildren();
    box.focus();
  });
  document.addEventListener("map:pick", () => (beforePick = null));
})();
