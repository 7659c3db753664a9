// What a driver's taps do.

import { Outbox, forgetOtherDays, setting } from "./outbox.js";
import { askForProof, typedIn } from "./proof.js";
import { draw, needsProof, part, situation } from "./view.js";

const REFRESH_MS = 10_000;
// After a tap the next stop's button is under the same finger.
const BOUNCE_MS = 600;

// A home screen may drop what follows the #.
const outbox = new Outbox(location.hash.slice(1) || setting("lasting-link"));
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

function tap(kind, details = {}, images = {}) {
  if (document.body.classList.contains("settling")) return;
  document.body.classList.add("settling");
  setTimeout(() => document.body.classList.remove("settling"), BOUNCE_MS);
  buzz(30);
  picked = null;
  outbox.add({ kind, ...details }, images);
}

const naming = (stop) => ({ stop: stop.id, seal: stop.seal, tour: outbox.day.tour });

function doneWithProof() {
  // A new plan may come while the customer signs.
  const stop = naming(shown);
  askForProof(shown, outbox.day.required ?? [], (proof, images) => tap("done", { ...stop, ...proof }, images));
}

for (const kind of ["left", "break", "finished"]) part(kind).addEventListener("click", () => tap(kind));
part("arrived").addEventListener("click", () => tap("arrived", naming(shown)));
part("done").addEventListener("click", () => (needsProof(outbox.day, shown) ? doneWithProof() : tap("done", naming(shown))));
part("with-proof").addEventListener("click", doneWithProof);
part("undo").addEventListener("click", () => tap("undo", { undoes: part("undo").value }));

part("failed").addEventListener("click", () => {
  // A new plan may come while the driver types.
  failing = naming(shown);
  part("note").value = "";
  part("why").showModal();
});

part("why").addEventListener("submit", ({ submitter }) => {
  if (!submitter.value) return;
  const reason = submitter.id === "why-send" ? "" : submitter.value;
  const note = [reason, typedIn("note")].filter(Boolean).join(". ");
  tap("failed", { ...failing, note });
});

part("stops").addEventListener("click", ({ target }) => {
  const id = target.closest("button")?.value;
  picked = id === picked ? null : id;
  redraw();
  scrollTo({ top: 0 });
});

part("tours").addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  picked = null;
  outbox.choose(target.value);
  scrollTo({ top: 0 });
});

part("map").addEventListener("change", () => {
  setting("map", part("map").value);
  redraw();
});

part("news").addEventListener("click", () => {
  outbox.refusals.clear();
  if (outbox.news.length) outbox.add({ kind: "heard", edition: Number(part("news").value) });
  else redraw();
});
outbox.addEventListener("news", () => buzz([100, 80, 100]));

const refresh = () => (!document.hidden || outbox.waiting.length || outbox.images.count) && outbox.sync();
outbox.addEventListener("change", redraw);
addEventListener("storage", redraw);
addEventListener("online", refresh);
addEventListener("hashchange", () => location.reload());
document.addEventListener("visibilitychange", refresh);
setInterval(refresh, REFRESH_MS);

redraw();
outbox.sync().then(() => {
  if (!outbox.reachable || outbox.dead) return;
  forgetOtherDays(outbox);
  if (outbox.lasting) setting("lasting-link", outbox.secret);
});
// Browsers have it only with HTTPS. Without it taps are still kept, but the page needs signal to load.
navigator.serviceWorker?.register("worker.js").catch(() => {});
