// Shows the ticked tours on the map, and keeps the ticks when a finished run redraws it.
(() => {
  const choices = new Map();

  function showTicked() {
    const frame = document.querySelector("#layers .map");
    for (const box of document.querySelectorAll("[data-layer]")) {
      box.checked = choices.get(box.dataset.run) ?? box.checked;
      frame.showLayer?.(Number(box.dataset.layer), box.checked);
    }
  }

  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.layer) return;
    choices.set(target.dataset.run, target.checked);
    showTicked();
  });
  document.addEventListener("htmx:afterSettle", showTicked);
  showTicked();
})();
