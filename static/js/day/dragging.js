// A stop is dragged between two others, or onto a van, where it goes to its best place.

import { day } from "./parts.js";

let dragged = null;
export const isDragging = () => dragged !== null;

function clearMarks() {
  for (const marked of day.querySelectorAll("[data-drop]")) delete marked.dataset.drop;
}

/** The element to mark, on which side, and the fields of the move. */
function targetOf({ target, clientY }) {
  const van = target.closest?.("[data-takes]");
  if (!van || !dragged) return null;
  const row = target.closest('[draggable="true"]');
  if (!row) return { element: van, side: "onto", fields: { van: van.dataset.vehicle } };
  const { top, height } = row.getBoundingClientRect();
  const side = clientY < top + height / 2 ? "before" : "after";
  const rows = [...van.querySelectorAll('[draggable="true"]')];
  const next = rows.slice(rows.indexOf(row) + (side === "after")).find((each) => !dragged.includes(each.dataset.stop));
  if (dragged.includes(row.dataset.stop)) return null;
  return { element: row, side, fields: { van: van.dataset.vehicle, before: next?.dataset.stop ?? "" } };
}

/** A selected stop takes the others with it. */
export function allowDragging(selected, move) {
  day.addEventListener("dragstart", (event) => {
    const id = event.target.dataset?.stop;
    if (id === undefined) return;
    if (!day.dataset.move) return event.preventDefault();
    dragged = selected().includes(id) ? selected() : [id];
    event.dataTransfer.effectAllowed = "move";
    event.dataTransfer.setData("text/plain", event.target.textContent);
  });
  day.addEventListener("dragover", (event) => {
    const found = targetOf(event);
    clearMarks();
    if (!found) return;
    event.preventDefault();
    found.element.dataset.drop = found.side;
  });
  day.addEventListener("drop", (event) => {
    const found = targetOf(event);
    if (!found) return;
    event.preventDefault();
    move(dragged, found.fields);
  });
  day.addEventListener("dragend", () => {
    dragged = null;
    clearMarks();
  });
}
