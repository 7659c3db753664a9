// Draws the day. Everything that people wrote goes in as text.

import { setting } from "./outbox.js";

export const part = (id) => document.getElementById(id);

const BUTTONS = ["left", "arrived", "failed", "done", "finished"];
const WORDS = { left: "Started", arrived: "Arrived", done: "Done", failed: "Failed", break: "Break", finished: "Finished" };

export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// Only what has changed is drawn anew, so that a refresh neither swallows a tap nor makes a screen reader repeat itself.
function fill(id, ...children) {
  const fresh = element("div", {}, ...children);
  if (fresh.innerHTML !== part(id).innerHTML) part(id).replaceChildren(...fresh.childNodes);
}

/** Where the driver stands: the stop to show, and what can be tapped. `picked` is a stop chosen out of turn. */
export function situation({ day, ticks }, picked) {
  const closing = ticks.filter((tick) => tick.kind === "done" || tick.kind === "failed");
  const outcomes = new Map(closing.map((tick) => [tick.stop, tick]));
  const last = ticks.findLast((tick) => tick.kind !== "break");
  const at = last?.kind === "arrived" && !outcomes.has(last.stop) ? last.stop : null;
  const open = day.stops.filter((stop) => !outcomes.has(stop.id));
  const find = (id) => day.stops.find((stop) => stop.id === id);
  const stop = find(picked) ?? find(at) ?? (last && open[0]);
  const now = { outcomes, at, out: last && (last.kind !== "finished" || open.length > 0), stop, buttons: [] };
  if (stop) {
    const outcome = outcomes.get(stop.id);
    if (outcome) return { ...now, step: WORDS[outcome.kind], outcome };
    const step = at === stop.id ? "You are at" : stop === open[0] ? "Next stop" : "Out of turn";
    return { ...now, step, buttons: ["arrived", "failed", "done"] };
  }
  if (!last && open.length) return { ...now, stop: day.start, step: "Start at", buttons: ["left"] };
  if (now.out && day.end) return { ...now, stop: day.end, step: "Last of all", buttons: ["finished"] };
  return { ...now, message: last ? "That's the day. Thank you!" : "There are no stops for you at present." };
}

export const needsProof = (day, stop) => Boolean(stop.order && day.required?.length);

const counted = (count, noun) => (count ? `${count} ${noun}${count === 1 ? "" : "s"}` : "");
const orderText = (stop) => (stop?.order && stop.order !== stop.label ? `Order ${stop.order}` : "");

export function draw(outbox, picked) {
  const { day, ticks } = outbox;
  fill("signal", signalText(outbox));
  part("signal").hidden = !part("signal").textContent;
  part("home-screen").hidden = !day || !outbox.lasting || matchMedia("(display-mode: standalone)").matches;
  fill("tours", ...(day?.other_tours ?? []).map(([value, title]) => element("li", {}, element("button", { value }, `Open ${title}`))));
  drawNews(outbox);
  if (!day) {
    drawStop({ message: outbox.dead || (outbox.reachable ? "Loading…" : "Your stops will show when there is signal.") });
    for (const id of ["buttons", "with-proof", "last", "pause", "stops", "maps"]) part(id).hidden = true;
    for (const id of ["stops", "last-text", "count", "subtitle", "traffic"]) fill(id);
    part("progress").value = 0;
    part("navigate").removeAttribute("href");
    return;
  }
  const now = situation({ day, ticks }, picked);
  const ticked = day.stops.filter((stop) => now.outcomes.has(stop.id)).length;
  fill("title", day.vehicle || day.name);
  fill("subtitle", day.vehicle ? `${day.name} · ${day.date}` : day.date);
  fill("count", day.stops.length ? `${ticked} / ${day.stops.length}` : "");
  fill("traffic", day.traffic && `Times: ${day.traffic}`);
  Object.assign(part("progress"), { max: day.stops.length || 1, value: ticked });
  drawStop(day.begun ? now : { ...now, step: `On ${day.date}` });
  drawButtons(now, day);
  drawLines(day, ticks, now);
  drawList(day, now);
}

function signalText({ waiting, images, dead, reachable }) {
  const unsent = [counted(waiting.length, "tap"), counted(images.count, "image")].filter(Boolean).join(" and ");
  if (dead) return unsent && `${unsent} not sent.`;
  if (reachable) return images.count ? `Sending ${counted(images.count, "image")}…` : "";
  if (images.unsaved) return `No signal. ${unsent} to be sent. Keep this page open.`;
  return unsent ? `No signal. ${unsent} saved, to be sent.` : "No signal. Taps are saved, and sent later.";
}

function drawNews({ day, news, refusals }) {
  const lines = [...refusals, ...news];
  part("news").hidden = !lines.length;
  part("news").value = day?.edition ?? 0;
  fill("news-text", ...lines.map((line) => element("span", {}, line)));
}

function drawStop({ stop, step = "", message, outcome, at }) {
  const ahead = stop && !outcome && at !== stop.id;
  const facts = [
    ["time", ahead && stop.time],
    ["late", ahead && stop.late && `${stop.late} late`],
    ["", stop?.window && `Window ${stop.window}`],
    ["", stop?.load],
    ["", orderText(stop)],
    ["", outcome?.name && `Received by ${outcome.name}`],
    ["", outcome?.signature && "Signed"],
    ["", counted(outcome?.photos, "photo")],
    [outcome?.kind === "failed" ? "late" : "", outcome?.note],
  ];
  const extra = ([heading, text, number]) => [
    element("dt", {}, heading),
    element("dd", {}, number ? element("a", { href: `tel:${number}` }, text) : text),
  ];
  fill("step", step);
  fill("label", message ?? stop.label);
  fill("address", stop?.address ?? "");
  fill("facts", ...facts.filter(([, text]) => text).map(([className, text]) => element("li", { className }, text)));
  fill("extras", ...(stop?.extras ?? []).flatMap(extra));
}

function drawButtons({ stop, at, buttons }, day) {
  const there = stop && at === stop.id;
  part("buttons").hidden = !day.begun || !buttons.length;
  part("with-proof").hidden = !day.begun || !buttons.includes("done") || !stop.order || needsProof(day, stop);
  for (const id of BUTTONS) part(id).hidden = !buttons.includes(id);
  part("arrived").disabled = there;
  part("arrived").classList.toggle("go", !there);
  part("done").classList.toggle("go", there);
  part("navigate").hidden = !stop?.navigation_url || buttons.includes("left");
  const urls = stop?.navigation_urls ?? {};
  part("navigate").href = urls[setting("map")] ?? stop?.navigation_url ?? "";
  part("maps").hidden = !Object.keys(urls).length;
  fill("map", ...Object.keys(urls).map((name) => element("option", { defaultSelected: name === setting("map") }, name)));
}

function drawLines(day, ticks, now) {
  const last = now.outcome ?? ticks.at(-1);
  const where = day.stops.find((stop) => stop.id === last?.stop)?.label;
  part("last").hidden = !last;
  part("undo").value = last?.key ?? "";
  fill("last-text", last ? [WORDS[last.kind], last.time, where].filter(Boolean).join(" · ") : "");
  part("pause").hidden = !day.pause || !now.out || ticks.some((tick) => tick.kind === "break");
  fill("pause-text", `Break: ${day.pause}`);
}

function drawList(day, now) {
  const row = (stop, index) => {
    const outcome = now.outcomes.get(stop.id);
    const button = element(
      "button",
      { value: stop.id, className: outcome?.kind ?? (stop.late ? "late" : "") },
      element("b", { ariaLabel: WORDS[outcome?.kind] ?? null }, { done: "✓", failed: "✕" }[outcome?.kind] ?? index + 1),
      element("span", {}, stop.label, element("small", {}, [stop.address, orderText(stop)].filter(Boolean).join(" · "))),
      element("time", {}, outcome ? (outcome.time ?? "") : stop.time),
    );
    if (stop === now.stop) button.setAttribute("aria-current", "step");
    return element("li", {}, button);
  };
  part("stops").hidden = !day.stops.length;
  fill("stops", ...day.stops.map(row));
}
