// What adjusting one tour and a fleet's plan share: asking the server for new times, undoing, and not losing moves.
function tdtspMoves({ order, show, fields = () => ({}), pending = () => false }) {
  const form = document.getElementById("adjust");
  const summary = document.getElementById("change");
  const undo = document.getElementById("undo");
  const timetable = document.querySelector(".timetable");
  const planned = form.dataset.planned ?? order();
  const undoings = [];
  let timedOrder = (form.order.value = order());
  let asking = false;
  let sent = false;

  async function ask() {
    const body = new FormData(form);
    for (const [name, value] of Object.entries(fields())) body.set(name, value);
    const response = await fetch(form.dataset.times, { method: "POST", body });
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.error);
    return answer;
  }

  // One request at a time; an answer for an order that has changed since is dropped.
  async function retime() {
    form.order.value = order();
    if (asking) return;
    asking = true;
    try {
      while (timedOrder !== form.order.value || pending()) {
        const asked = form.order.value;
        timetable.ariaBusy = "true";
        const answer = await ask();
        if (asked !== form.order.value) continue;
        summary.innerHTML = answer.summary;
        show(answer);
        timedOrder = form.order.value = order();
      }
      timetable.ariaBusy = null;
    } catch {
      timedOrder = null;
      summary.textContent = "The new times could not be fetched, so those below are out of date. Move a stop to try again.";
    } finally {
      asking = false;
    }
  }

  function moved(undoing, position) {
    undoings.push(undoing);
    undo.disabled = false;
    document.getElementById("position").textContent = position;
    retime();
  }

  undo?.addEventListener("click", () => {
    undoings.pop()();
    undo.disabled = !undoings.length;
    retime();
  });

  form.addEventListener("submit", () => (sent = true));
  window.addEventListener("pageshow", () => (sent = false));
  window.addEventListener("beforeunload", (event) => !sent && order() !== planned && event.preventDefault());

  // The server works out the day's travel times at the first request, which should not be the first move's.
  if (undo) ask().catch(() => {});

  return { retime, moved };
}
