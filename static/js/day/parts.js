// The server draws the day. This puts its answers in place, and keeps what the planner has open, scrolled and focused.

export const day = document.getElementById("day");
const shown = new Map();

export const part = (name) => day.querySelector(`[data-part="${name}"]`);

/** The answer as a fragment, or null if there is none. */
export async function ask(url, body) {
  const headers = { "X-Day-Parts": "1", "X-CSRFToken": day.querySelector('[name="csrfmiddlewaretoken"]').value };
  const response = await fetch(url, { method: body ? "POST" : "GET", body, headers, cache: "no-store" }).catch(() => null);
  const html = response && response.status < 500 ? await response.text().catch(() => null) : null;
  document.getElementById("offline").hidden = html !== null;
  if (html === null) return null;
  // A whole page means that the planner was signed out, or that the list or its plan has gone.
  if (!response.ok || html.trimStart().startsWith("<!DOCTYPE")) return void location.reload();
  // Unlike innerHTML, this lets a card's script run.
  return document.createRange().createContextualFragment(html);
}

export function place(answer) {
  for (const fresh of answer.querySelectorAll("[data-part]:not([data-part] *)")) {
    const name = fresh.dataset.part;
    const html = fresh.innerHTML.replace(/name="csrfmiddlewaretoken" value="\w+"/g, "");
    const lasts = !["card", "places", "messages"].includes(name);
    if (part(name) && !(lasts && shown.get(name) === html)) replace(part(name), fresh, lasts);
    shown.set(name, html);
  }
}

function replace(old, fresh, lasts) {
  const find = (root, { id }) => root.querySelector(`#${CSS.escape(id)}`) ?? {};
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = [old, ...old.querySelectorAll("[data-scrolls]")].map((box) => [box, box.scrollTop]);
  if (lasts) {
    for (const details of old.querySelectorAll("details[id]")) find(fresh, details).open = details.open;
    for (const box of old.querySelectorAll('[type="checkbox"][id]')) find(fresh, box).checked = box.checked;
  }
  const focus = focused && selectorOf(focused);
  old.replaceChildren(...fresh.childNodes);
  for (const [box, top] of scrolled) (box === old ? old : find(old, box)).scrollTop = top;
  if (focus) old.querySelector(focus)?.focus({ preventScroll: true });
}

function selectorOf(element) {
  if (element.id) return `#${CSS.escape(element.id)}`;
  const row = element.closest("[data-stop]");
  if (row) return `[data-stop="${CSS.escape(row.dataset.stop)}"] button`;
  return element.matches("details[id] > summary") ? `#${CSS.escape(element.parentElement.id)} > summary` : null;
}
