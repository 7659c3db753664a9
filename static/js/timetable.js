// Links the timetable and the map: a stop picked in one shows in the other.
(() => {
  const timetable = document.querySelector(".timetable");
  const frame = document.querySelector(".map");
  const rows = () => [...timetable.querySelectorAll("tr[data-stop]")];

  function mark(picked) {
    for (const row of rows()) row.ariaCurrent = row === picked ? "true" : null;
  }

  timetable.addEventListener("click", (event) => {
    const row = event.target.closest("tr[data-stop]");
    if (!row || event.target.closest(".handle")) return;
    mark(row);
    frame?.tour.pick(row.dataset.stop);
  });

  frame?.addEventListener("map:stop", ({ detail }) => {
    if (timetable.querySelector("[aria-current]")?.dataset.stop === detail.id) return;
    const row = rows().find((each) => each.dataset.stop === detail.id);
    mark(row);
    // Only the timetable scrolls: the map must stay under the pointer.
    timetable.scrollTop = row.offsetTop - (timetable.clientHeight - row.offsetHeight) / 2;
  });
})();
