// What a driver's taps do.

import { Outbox, forgetOtherDays } from "./outbox.js";
import { draw, part, situation } from "./view.js";

const REFRESH_MS = 10_000;
// After a tap the next stop's button is under the same finger.
const BOUNCE_MS = 600;

const outbox = new Outbox(location.hash.slice(1));
let picked = null;
let shown = null;
let failing = null;

function redraw() {
  draw(outbox, picked);
  shown = outbox.day && situation(outbox, picked).stop;
}

// Browsers refuse it, with an error, on a page that has not been touched since it loaded.
function buzz(pattern) {
  if (navigator.userActivation?.hasBeenActive !== false) navigator.vibrate?.(pattern);
}

function tap(kind, details = {}) {
  if (document.body.classList.contains("settling")) return;
  document.body.classList.add("settling");
  setTimeout(() => document.body.classList.remove("settling"), BOUNCE_MS);
  buzz(30);
  picked = null;
  outbox.add({ kind, ...details });
}

const naming = (stop) => ({ stop: stop.id, seal: stop.seal });

for (const kind of ["left", "break", "finished"]) part(kind).addEventListener("click", () => tap(kind));
for (const kind of ["arrived", "done"]) part(kind).addEventListener("click", () => tap(kind, naming(shown)));
part("undo").addEventListener("click", () => tap("undo", { undoes: part("undo").value }));

part("failed").addEventListener("click", () => {
  // A new plan may come while the driver types.
  failing = shown;
  part("note").value = "";
  part("why").showModal();
});

part("why").addEventListener("submit", ({ submitter }) => {
  if (!submitter.value) return;
  const reason = submitter.id === "why-send" ? "" : submitter.value;
  const note = [reason, part("note").value.trim()].filter(Boolean).join(". ");
  // Cutting a note off can halve an emoji, which is then no text.
  tap("failed", { ...naming(failing), note: note.toWellFormed?.() ?? note });
});

part("stops").addEventListener("click", ({ target }) => {
  const id = target.closest("button")?.value;
  picked = id === picked ? null : id;
  redraw();
  scrollTo({ top: 0 });
});

part("news").addEventListener("click", () => {
  outbox.refusal = "";
  if (outbox.news.length) outbox.add({ kind: "heard", edition: Number(part("news").value) });
  else redraw();
});
outbox.addEventListener("news", () => buzz([100, 80, 100]));

const refresh = () => (!document.hidden || outbox.waiting.length) && outbox.sync();
outbox.addEventListener("change", redraw);
addEventListener("storage", redraw);
addEventListener("online", refresh);
addEventListener("hashchange", () => location.reload());
document.addEventListener("visibilitychange", refresh);
setInterval(refresh, REFRESH_MS);

redraw();
outbox.sync().then(() => outbox.day && forgetOtherDays(outbox));
// Browsers have it only with HTTPS. Without it taps are still kept, but the page needs signal to load.
navigator.serviceWorker?.register("worker.js").catch(() => {});
