// Reordering stops by pointer or keyboard. The server times every order.
(() => {
  const KEY_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };
  const SCROLL_EDGE = 56;
  const form = document.getElementById("adjust");
  const summary = document.getElementById("change");
  const undo = document.getElementById("undo");
  const timetable = document.querySelector(".timetable");
  const body = timetable.querySelector("tbody");
  const frame = document.querySelector(".map");
  const stops = () => [...body.querySelectorAll("[data-number]")];
  const order = () => stops().map((row) => row.dataset.number).join(",");
  const earlierOrders = [];
  let timedOrder = (form.order.value = order());
  let asking = false;

  // The neighbours move, not the row: moving it would take the focus and the pointer from its handle.
  function move(row, steps) {
    for (; steps < 0 && row.previousElementSibling.dataset.number; steps++) row.after(row.previousElementSibling);
    for (; steps > 0 && row.nextElementSibling.dataset.number; steps--) row.before(row.nextElementSibling);
  }

  function show({ summary: sentence, rows, drawing }) {
    summary.innerHTML = sentence;
    rows.forEach((cells, k) => {
      const row = body.rows[k];
      row.classList.toggle("late", Boolean(cells.late));
      for (const cell of row.querySelectorAll("[data-cell]")) cell.textContent = cells[cell.dataset.cell];
    });
    frame?.tour.show(drawing);
    frame?.tour.highlight(document.activeElement.closest("tr")?.dataset.stop);
  }

  // One request at a time; an answer for an order that has changed since is dropped.
  async function retime() {
    form.order.value = order();
    if (asking) return;
    asking = true;
    try {
      while (timedOrder !== form.order.value) {
        const asked = form.order.value;
        timetable.ariaBusy = "true";
        const response = await fetch(form.dataset.times, { method: "POST", body: new FormData(form) });
        const answer = await response.json();
        if (!response.ok) throw new Error(answer.error);
        if (asked !== form.order.value) continue;
        show(answer);
        timedOrder = asked;
      }
      timetable.ariaBusy = null;
    } catch {
      timedOrder = null;
      summary.textContent = "The new times could not be fetched, so those below are out of date. Move a stop to try again.";
    } finally {
      asking = false;
    }
  }

  function finish(row, before) {
    if (before.every((each, k) => each === body.rows[k + 1])) return;
    earlierOrders.push(before);
    undo.disabled = false;
    document.getElementById("position").textContent = `Now stop ${row.sectionRowIndex} of ${before.length}`;
    retime();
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

  undo?.addEventListener("click", () => {
    body.rows[0].after(...earlierOrders.pop());
    undo.disabled = !earlierOrders.length;
    retime();
  });
})();
