// A list's day: selecting stops, sending changes without leaving the page, and following the drivers.

import { allowDragging, isDragging } from "./dragging.js";
import * as map from "./map.js";
import { ask, day, part, place } from "./parts.js";

const MESSAGE_MS = 6000;
let selected = [];
let timer = null;
let pressing = false;
// Each counts up with every request, so that an answer which has been overtaken is dropped.
let [dayTurn, cardTurn, placesTurn] = [0, 0, 0];

const rows = () => [...day.querySelectorAll("[data-stop]")];
const rowOf = (id) => rows().findLast((row) => row.dataset.stop === id);
const queryOf = (form) => `${form.action}?${new URLSearchParams(new FormData(form))}`;

function mark(ids = selected) {
  selected = ids;
  for (const row of rows()) row.ariaCurrent = ids.includes(row.dataset.stop) ? "true" : null;
  map.mark(ids);
}

function closeCard() {
  cardTurn++;
  part("card").replaceChildren();
  map.markNewOrder(null);
  mark([]);
}

function showCard(answer) {
  place(answer);
  map.markNewOrder(null);
  const card = part("card").querySelector(".card");
  mark(card.dataset.shows ? [card.dataset.shows] : [...card.querySelectorAll('[name="stop"]')].map((each) => each.value));
  if (card.dataset.shows) map.reveal(card.dataset.shows);
  if (!card.contains(document.activeElement)) (card.querySelector('[name="address"]') ?? card).focus();
  card.querySelector('[data-places="now"]')?.requestSubmit();
}

async function openCard(url) {
  const turn = ++cardTurn;
  const answer = await ask(url);
  if (answer && turn === cardTurn) showCard(answer);
}

async function showPlaces(form) {
  const turn = ++placesTurn;
  part("places").replaceChildren(Object.assign(document.createElement("progress"), { ariaLabel: "Looking for places" }));
  const answer = await ask(queryOf(form));
  if (!form.isConnected || turn !== placesTurn) return;
  if (answer) place(answer);
  else part("places").replaceChildren();
}

function select(ids) {
  const several = document.getElementById("several");
  if (ids.length > 1 && several) {
    const movable = ids.filter((id) => rowOf(id)?.draggable);
    if (movable.length < 2) return select(movable);
    const card = several.content.cloneNode(true);
    card.querySelector("h2").textContent = `${movable.length} stops`;
    for (const value of movable) card.querySelector("form").append(Object.assign(document.createElement("input"), { type: "hidden", name: "stop", value }));
    cardTurn++;
    part("card").replaceChildren(card);
    return mark(movable);
  }
  const id = ids.at(-1);
  if (id === undefined) return closeCard();
  // A handover is no order, so it has no card.
  if (rowOf(id)?.matches(".handover")) closeCard();
  else openCard(`${day.dataset.stopCard}?${new URLSearchParams({ stop: id })}`);
  mark([id]);
}

function pick(id, also) {
  if (!also && !map.selectingSeveral()) return select([id]);
  select(selected.includes(id) ? selected.filter((each) => each !== id) : [...selected, id]);
}

function scrollToRow(id) {
  const row = rowOf(id);
  row?.closest("details").setAttribute("open", "");
  if (getComputedStyle(part("vans")).overflowY === "auto") row?.scrollIntoView({ block: "nearest" });
}

function showDay(answer) {
  const drawing = JSON.parse(answer.getElementById("drawing").textContent);
  place(answer);
  map.draw(drawing);
  mark();
  fadeMessages();
}

function fadeMessages() {
  for (const message of part("messages").querySelectorAll(".notice:not(.error, .warning)")) setTimeout(() => message.remove(), MESSAGE_MS);
}

function refreshSoon() {
  clearTimeout(timer);
  const seconds = document.getElementById("summary").dataset.refresh;
  if (seconds) timer = setTimeout(poll, seconds * 1000);
}

async function refresh() {
  const turn = ++dayTurn;
  const answer = await ask(day.dataset.page);
  // Replacing what is under the pointer would swallow a click or end a drag.
  if (answer && turn === dayTurn && !isDragging() && !pressing) showDay(answer);
}

async function poll() {
  if (!document.hidden && !day.ariaBusy) await refresh();
  refreshSoon();
}

/** One change at a time, so that a double click counts once. A refused change leaves its card open. */
async function change(url, body, { stays = false } = {}) {
  if (day.ariaBusy) return;
  day.ariaBusy = "true";
  dayTurn++;
  part("messages").replaceChildren();
  try {
    const answer = await ask(url, body);
    if (answer?.getElementById("drawing")) {
      const refused = answer.querySelector(".messages .error");
      showDay(answer);
      if (!refused) select(stays ? selected : []);
    } else if (answer) {
      cardTurn++;
      await refresh();
      showCard(answer);
    }
  } finally {
    day.ariaBusy = null;
    refreshSoon();
  }
}

function setOrderPosition(lat, lon) {
  const order = document.getElementById("order");
  if (!order) return;
  [order.lat.value, order.lon.value] = [lat.toFixed(6), lon.toFixed(6)];
  map.markNewOrder([lat, lon]);
}

day.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  if ("places" in form.dataset) return showPlaces(form);
  const body = new FormData(form, event.submitter);
  if (form.closest("#card") && day.querySelector('#card [name="no_goods"]:checked')) body.set("no_goods", "on");
  form.closest(".menu")?.removeAttribute("open");
  change(form.getAttribute("action"), body, { stays: "stays" in form.dataset });
});

day.addEventListener("change", ({ target }) => target.closest("[data-places]")?.requestSubmit());

day.addEventListener("click", (event) => {
  const near = (selector) => event.target.closest(selector);
  if (!near(".menu")) day.querySelector(".menu")?.removeAttribute("open");
  if (near("[data-close]")) closeCard();
  else if (near(".toasts .notice")) near(".notice").remove();
  else if (near("[data-at]")) map.markNewOrder(near("[data-at]").dataset.at.split(",").map(Number));
  else if (near("[data-stop]")) pick(near("[data-stop]").dataset.stop, event.shiftKey || event.ctrlKey || event.metaKey);
  else if (near("[data-card]")) {
    event.preventDefault();
    openCard(near("[data-card]").href);
  } else if (near("[data-select]")) {
    event.preventDefault();
    select([near("[data-select]").dataset.select]);
    scrollToRow(selected[0]);
  }
});

day.addEventListener("map:stop", ({ detail }) => {
  pick(detail.id, detail.also);
  if (selected.length === 1) scrollToRow(detail.id);
});
day.addEventListener("map:stops", ({ detail }) => select([...new Set([...selected, ...detail.ids])].filter((id) => rowOf(id)?.draggable)));
day.addEventListener("map:pick", ({ detail }) => setOrderPosition(detail.lat, detail.lon));

// Pointing at a van shows its tour alone.
part("vans").addEventListener("pointerover", ({ target, pointerType }) => {
  const van = pointerType === "mouse" ? target.closest("[data-van] > summary")?.parentElement.dataset.van : undefined;
  if (van !== part("vans").pointedAt) map.showOnly((part("vans").pointedAt = van));
});
part("vans").addEventListener("pointerleave", () => map.showOnly((part("vans").pointedAt = undefined)));

day.addEventListener("pointerdown", () => (pressing = true), true);
for (const name of ["pointerup", "pointercancel", "contextmenu"]) window.addEventListener(name, () => (pressing = false), true);
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeCard());
document.addEventListener("visibilitychange", () => document.hidden || poll());

allowDragging(
  () => selected,
  (stops, fields) => change(day.dataset.move, new URLSearchParams([...stops.map((id) => ["stop", id]), ...Object.entries(fields)])),
);

const asked = new URLSearchParams(location.search).get("stop");
if (asked) {
  select([asked]);
  scrollToRow(asked);
}
fadeMessages();
refreshSoon();
