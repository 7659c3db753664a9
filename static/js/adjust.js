// Reordering stops by pointer or keyboard. The server times every order.
(() => {
  const KEY_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };
  const SCROLL_EDGE = 56;
  const form = document.getElementById("adjust");
  const timetable = document.querySelector(".timetable");
  const body = timetable.querySelector("tbody");
  const frame = document.querySelector(".map");
  const stops = () => [...body.querySelectorAll("[data-number]")];
  const order = () => stops().map((row) => row.dataset.number).join(",");
  const { retime, moved } = tdtspMoves({ order, show });

  // The neighbours move, not the row: moving it would take the focus and the pointer from its handle.
  function move(row, steps) {
    for (; steps < 0 && row.previousElementSibling.dataset.number; steps++) row.after(row.previousElementSibling);
    for (; steps > 0 && row.nextElementSibling.dataset.number; steps--) row.before(row.nextElementSibling);
  }

  function show({ rows, drawing, broken }) {
    rows.forEach((cells, k) => {
      const row = body.rows[k];
      row.classList.toggle("late", Boolean(cells.late));
      for (const cell of row.querySelectorAll("[data-cell]")) {
        if (cell.textContent !== cells[cell.dataset.cell]) cell.textContent = cells[cell.dataset.cell];
      }
    });
    document.getElementById("save").disabled = broken;
    frame?.tour.show(drawing);
    frame?.tour.highlight(document.activeElement.closest("tr")?.dataset.stop);
  }

  function finish(row, before) {
    if (before.every((each, k) => each === body.rows[k + 1])) return;
    moved(() => body.rows[0].after(...before), `Now stop ${row.sectionRowIndex} of ${before.length}`);
  }

  body.addEventListener("keydown", (event) => {
    if (!event.target.matches(".handle") || !(event.key in KEY_STEPS)) return;
    event.preventDefault();
    const [row, before] = [event.target.closest("tr"), stops()];
    move(row, KEY_STEPS[event.key]);
    row.scrollIntoView({ block: "nearest" });
    finish(row, before);
  });

  body.addEventListener("pointerdown", (event) => {
    const handle = event.target.closest(".handle");
    if (!handle || event.button !== 0) return;
    const [row, before] = [handle.closest("tr"), stops()];
    const middle = (other) => other.getBoundingClientRect().top + other.offsetHeight / 2;
    const listening = new AbortController();
    let pointerY = event.clientY;

    function follow() {
      while (row.previousElementSibling.dataset.number && pointerY < middle(row.previousElementSibling)) move(row, -1);
      while (row.nextElementSibling.dataset.number && pointerY > middle(row.nextElementSibling)) move(row, 1);
      if (order() !== form.order.value) retime();
    }

    const scrolling = setInterval(() => {
      const { top, bottom } = timetable.getBoundingClientRect();
      const above = Math.max(top, 0) + SCROLL_EDGE - pointerY;
      const below = pointerY - Math.min(bottom, innerHeight) + SCROLL_EDGE;
      if (pointerY === event.clientY || Math.max(above, below) <= 0) return;
      timetable.scrollTop += (above > 0 ? -above : below) / 3;
      follow();
    }, 16);

    function drop() {
      listening.abort();
      clearInterval(scrolling);
      row.classList.remove("dragged");
      finish(row, before);
    }

    handle.setPointerCapture(event.pointerId);
    row.classList.add("dragged");
    const { signal } = listening;
    handle.addEventListener("pointermove", ({ clientY }) => ((pointerY = clientY), follow()), { signal });
    handle.addEventListener("lostpointercapture", drop, { signal });
  });

  body.addEventListener("focusin", ({ target }) => frame?.tour.highlight(target.closest("tr").dataset.stop));
})();
