// Moving stops within and between vans, by pointer or keyboard. The server times every order.
(() => {
  const KEY_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };
  const KEY_VANS = { ArrowLeft: -1, ArrowRight: 1 };
  const SCROLL_EDGE = 44;
  const form = document.getElementById("adjust");
  const moveTo = document.getElementById("move-to");
  const board = document.querySelector(".board");
  const frame = document.querySelector(".map");
  const columns = [...board.querySelectorAll(".column")];
  const lists = columns.map((column) => column.querySelector("ol"));
  const numbers = (rows) => [...rows].map((row) => row.dataset.number).join(",");
  const orders = () => lists.map((list) => numbers(list.children));
  const vanOf = (row) => lists.indexOf(row.parentElement);
  const snapshot = () => lists.map((list) => [...list.children]);
  // Stops that were given a van but no position: the server finds their best one.
  const unplaced = new Set();
  let shown = form.dataset.planned.split("|");
  let picked = null;

  const moves = tdtspMoves({
    order: () => orders().join("|"),
    fields: () => ({ place: numbers(unplaced), vans: changedVans().join(",") }),
    pending: () => unplaced.size > 0 || changedVans().length > 0,
    show,
  });

  function changedVans() {
    const placing = [...unplaced].map(vanOf);
    return orders().flatMap((order, van) => (order !== shown[van] || placing.includes(van) ? [van] : []));
  }

  function fill(row, cells) {
    row.classList.toggle("late", Boolean(cells.late));
    for (const cell of row.querySelectorAll("[data-cell]")) cell.textContent = cells[cell.dataset.cell] ?? "";
  }

  function show({ vans, unserved, broken }) {
    for (const [van, { head, order, rows }] of Object.entries(vans)) {
      const byNumber = new Map([...lists[van].children].map((row) => [Number(row.dataset.number), row]));
      const ordered = order.map((number) => byNumber.get(number));
      if (numbers(ordered) !== numbers(lists[van].children)) keepingFocus(() => lists[van].append(...ordered));
      ordered.forEach((row, k) => fill(row, rows[k]));
      columns[van].querySelector(".van-change").innerHTML = head;
    }
    for (const row of lists.at(-1).children) fill(row, {});
    for (const row of unplaced) reveal(row);
    unplaced.clear();
    shown = orders();
    document.getElementById("save").disabled = broken;
    frame?.tour.showVans(vans, unserved);
  }

  // A row that is put elsewhere in the page loses the focus.
  function keepingFocus(change) {
    const focused = document.activeElement;
    change();
    focused.focus({ preventScroll: true });
  }

  function reveal(row) {
    row.scrollIntoView({ block: "nearest" });
  }

  function put(row, list, next) {
    if (next === row || (row.parentElement === list && row.nextElementSibling === next)) return;
    unplaced.delete(row);
    keepingFocus(() => list.insertBefore(row, next));
  }

  function finish(row, before) {
    if (before.map(numbers).join("|") === orders().join("|")) return;
    const undoing = () => {
      unplaced.clear();
      lists.forEach((list, van) => numbers(before[van]) === numbers(list.children) || list.append(...before[van]));
    };
    const position = unplaced.has(row) ? "" : `, stop ${[...row.parentElement.children].indexOf(row) + 1}`;
    moves.moved(undoing, `${columns[vanOf(row)].ariaLabel}${position}`);
  }

  function giveTo(row, van) {
    if (!lists[van] || van === vanOf(row)) return;
    const before = snapshot();
    put(row, lists[van], null);
    unplaced.add(row);
    reveal(row);
    finish(row, before);
  }

  function pick(row) {
    picked = row;
    moveTo.disabled = false;
    moveTo.options[0].textContent = `Move ${row.querySelector(".board-name").firstChild.textContent} to…`;
  }

  board.addEventListener("keydown", (event) => {
    const row = event.target.closest(".handle")?.parentElement;
    if (!row || event.altKey || event.metaKey || !(event.key in KEY_STEPS || event.key in KEY_VANS)) return;
    event.preventDefault();
    if (event.key in KEY_VANS) return giveTo(row, vanOf(row) + KEY_VANS[event.key]);
    const [before, rows] = [snapshot(), [...row.parentElement.children]];
    const position = Math.max(0, rows.indexOf(row) + KEY_STEPS[event.key]);
    put(row, row.parentElement, rows.filter((other) => other !== row)[position] ?? null);
    reveal(row);
    finish(row, before);
  });

  function scrollNearEdge(box, y) {
    const { top, bottom } = box.getBoundingClientRect();
    const [above, below] = [Math.max(top, 0) + SCROLL_EDGE - y, y - Math.min(bottom, innerHeight) + SCROLL_EDGE];
    if (Math.max(above, below) > 0) box.scrollTop += (above > 0 ? -above : below) / 3;
  }

  board.addEventListener("pointerdown", (event) => {
    const row = event.target.closest(".handle")?.parentElement;
    if (!row || event.button !== 0) return;
    const before = snapshot();
    const listening = new AbortController();
    let pointer = event;

    function follow() {
      const column = document.elementFromPoint(pointer.clientX, pointer.clientY)?.closest(".column");
      if (!column) return;
      const list = lists[column.dataset.van];
      const below = (other) => pointer.clientY < other.getBoundingClientRect().top + other.offsetHeight / 2;
      put(row, list, [...list.children].find((other) => other !== row && below(other)) ?? null);
      if (orders().join("|") !== form.order.value) moves.retime();
    }

    const scrolling = setInterval(() => {
      if (pointer === event) return;
      const list = document.elementFromPoint(pointer.clientX, pointer.clientY)?.closest("ol");
      for (const box of list ? [list, board] : [board]) scrollNearEdge(box, pointer.clientY);
      follow();
    }, 30);

    function drop() {
      listening.abort();
      clearInterval(scrolling);
      row.classList.remove("dragged");
      finish(row, before);
    }

    // The board holds the pointer, since the row would lose it on its way to another van.
    event.preventDefault();
    event.target.focus({ preventScroll: true });
    board.setPointerCapture(event.pointerId);
    row.classList.add("dragged");
    const { signal } = listening;
    board.addEventListener("pointermove", (moved) => ((pointer = moved), follow()), { signal });
    for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, drop, { signal });
  });

  board.addEventListener("stop:picked", ({ target }) => pick(target));
  board.addEventListener("focusin", ({ target }) => {
    const row = target.closest("li");
    if (!row) return;
    pick(row);
    frame?.tour.highlight(row.dataset.stop);
  });

  moveTo.addEventListener("change", () => {
    if (moveTo.value) giveTo(picked, Number(moveTo.value));
    moveTo.value = "";
  });

  form.addEventListener("submit", () => {
    const locked = (selector) => [...board.querySelectorAll(`${selector} > .lock:checked`)];
    form.locked_stops.value = numbers(locked("li").map((box) => box.parentElement));
    form.locked_vans.value = locked("header").map((box) => box.closest(".column").dataset.van).join(",");
  });

  // After a refusal the page has the planner's moves, and the map still the run's.
  moves.retime();
})();
