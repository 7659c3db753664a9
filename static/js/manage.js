// What the pages of cities, profiles, uploads and experiments add to their map and forms.
(() => {
  let map = null;
  L.Map.addInitHook(function () {
    map = this;
  });

  // Arrow keys change a closed list at every step, so only a choice made by pointer is applied at once.
  function applyChoices(form) {
    let byPointer = false;
    form.addEventListener("pointerdown", () => (byPointer = true));
    form.addEventListener("keydown", () => (byPointer = false));
    form.addEventListener("change", ({ target }) => {
      if (byPointer && ["city", "profile", "depot_row"].includes(target.name)) form.requestSubmit();
    });
  }

  function drawAreas(areas) {
    const style = { color: "#7d5000", weight: 1.5, fillOpacity: 0.08, interactive: false, className: "area" };
    for (const { lat, lon, radius_km: km } of areas) L.circle([lat, lon], { ...style, radius: 1000 * km }).addTo(map);
    const form = document.getElementById("id_radius_km")?.form;
    if (!form) return;
    const edited = L.circle([0, 0], { ...style, color: "#1a5fd0", radius: 1 });
    function follow() {
      const [lat, lon, km] = ["lat", "lon", "radius_km"].map((name) => form.elements[name].valueAsNumber);
      if (Number.isNaN(lat + lon + km) || km <= 0) edited.remove();
      else edited.setLatLng([lat, lon]).setRadius(1000 * km).addTo(map);
    }
    form.addEventListener("input", follow);
    document.addEventListener("map:pick", follow);
    follow();
  }

  document.addEventListener("click", ({ target }) => {
    if (!target.dataset?.tickAll) return;
    const boxes = [...target.form.querySelectorAll(`input[name="${target.dataset.tickAll}"]`)];
    const tick = boxes.some((box) => !box.checked);
    for (const box of boxes) box.checked = tick;
  });

  document.addEventListener("DOMContentLoaded", () => {
    const [preview, areas] = ["preview", "areas"].map((id) => document.getElementById(id));
    if (/[?&](q|page)=/.test(location.search)) document.getElementById("sites")?.scrollIntoView();
    if (preview) applyChoices(preview);
    if (map && areas) drawAreas(JSON.parse(areas.textContent));
  });
})();
