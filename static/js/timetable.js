// Links the timetable and the map: a stop picked in one shows in the other, and so does a van.
(() => {
  const timetable = document.querySelector(".timetable");
  const frame = document.querySelector(".map");

  function mark(row) {
    timetable.querySelector("[aria-current]")?.removeAttribute("aria-current");
    row.ariaCurrent = "true";
    row.dispatchEvent(new Event("stop:picked", { bubbles: true }));
  }

  // Only the timetable scrolls: the map must stay under the pointer.
  function centre(row, box) {
    box.scrollTop += row.getBoundingClientRect().top - box.getBoundingClientRect().top - (box.clientHeight - row.offsetHeight) / 2;
  }

  timetable.addEventListener("click", (event) => {
    const row = event.target.closest("[data-stop]");
    if (!row || event.target.closest(".handle, .lock")) return;
    mark(row);
    frame?.tour.pick(row.dataset.stop);
  });

  timetable.addEventListener("toggle", () => frame?.tour.showOnly(timetable.querySelector(".van[open]")?.dataset.van), true);

  frame?.addEventListener("map:stop", ({ detail }) => {
    if (timetable.querySelector("[aria-current]")?.dataset.stop === detail.id) return;
    const rows = [...timetable.querySelectorAll("[data-stop]")].filter((each) => each.dataset.stop === detail.id);
    const row = rows.find((each) => each.closest(".van[open]")) ?? rows[0];
    if (!row) return;
    row.closest(".van")?.setAttribute("open", "");
    mark(row);
    if (row.matches("li")) centre(row, row.parentElement);
    centre(row, timetable);
  });
})();
