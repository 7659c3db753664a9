// What the phone knows, kept across reloads: the day as last heard, and the taps that the server has not yet taken.

import { Images } from "./images.js";

// The server takes only small requests from a link.
const TAPS_AT_ONCE = 8;
const PATIENCE_MS = 20_000;
// A van that goes on tapping is still on its tour, as the server sees it too.
const STILL_OUT_MS = 3 * 3600_000;

// This changes when the clock is set, and on many phones also while they sleep.
const clockSetting = () => Date.now() - performance.now();

export class Outbox extends EventTarget {
  reachable = true;
  /** Why the link does not work, if the server says so. */
  dead = "";
  /** Why taps or images did not count, until the driver confirms it. */
  refusals = new Set();
  images = new Images(this);
  #memory = {};
  #lastDay = null;
  #clockSettings = new Map();
  #sending = false;

  constructor(secret) {
    super();
    this.secret = secret;
    this.lasting = secret.startsWith("c");
    // By list or city, and van, so that a new link for the van sends what its old one could not.
    this.name = `tdtsp-driver:${secret.split(".").slice(0, 2).join(".")}`;
  }

  get day() {
    // A tab with another link may have cleared the stored one.
    const day = this.dead ? null : (this.#read("day") ?? this.#lastDay);
    return day && !this.#isOver(day) ? day : null;
  }

  get waiting() {
    return this.#read("taps") ?? [];
  }

  // Yesterday's may still wait, and name the same stops.
  get #waitingOfDay() {
    const tour = this.day?.tour;
    return this.waiting.filter((tap) => !tap.tour || tap.tour === tour);
  }

  /** The ticks that count: the server's, and those on their way, less any that are undone. */
  get ticks() {
    const known = this.day?.ticks ?? [];
    const fresh = this.#waitingOfDay.filter((tap) => !known.some((tick) => tick.key === tap.key));
    const undone = new Set(fresh.map((tap) => tap.undoes));
    return [...known, ...fresh].filter((tick) => !["undo", "heard"].includes(tick.kind) && !undone.has(tick.key));
  }

  /** What has changed, until the driver confirms it. */
  get news() {
    const confirmed = this.#waitingOfDay.some((tap) => tap.kind === "heard" && tap.edition === this.day?.edition);
    return confirmed ? [] : (this.day?.news ?? []);
  }

  /** `images` has the bytes of the tap's signature and photos, by part. */
  add(details, images = {}) {
    // randomUUID needs HTTPS.
    const key = [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("");
    const { edition, tour, clockBehind } = this.day ?? {};
    const tap = { edition, tour, ...details, key, at: new Date().toISOString(), clock_behind: clockBehind };
    this.#clockSettings.set(key, clockSetting());
    this.#write("taps", [...this.waiting, tap]);
    this.images.add(tap, images).then(() => this.#changed());
    this.#changed();
    this.sync();
  }

  /** Another of the van's tours today. It needs signal. */
  choose(tour) {
    this.#write("tour", tour);
    this.sync();
  }

  tellRefusal(text) {
    this.refusals.add(text);
    this.dispatchEvent(new Event("news"));
  }

  ask(route, query, { method, body, type, patience }) {
    const url = new URL(`/api/driver/${route}`, location.origin);
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
    return fetch(url, {
      method,
      headers: { Authorization: `Driver ${this.secret}`, "Content-Type": type },
      body,
      credentials: "omit",
      // With no referrer at all, some browsers name no origin, and the server would take this for another website.
      referrerPolicy: "same-origin",
      signal: AbortSignal.timeout?.(patience),
    });
  }

  async sync() {
    if (this.#sending) return;
    this.#sending = true;
    try {
      do await this.#exchange(this.waiting.slice(0, TAPS_AT_ONCE));
      while (!this.dead && this.waiting.length);
      this.reachable = true;
    } catch {
      this.reachable = false;
    }
    this.#sending = false;
    this.#changed();
    this.images.sync().then(() => this.#changed());
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }

  // Without signal, a lasting link must not pass yesterday's stops off as today's.
  #isOver({ until, clockBehind, tour }) {
    const last = this.waiting.findLast((tap) => tap.tour === tour);
    const stillOut = last && Date.now() - Date.parse(last.at) < STILL_OUT_MS;
    return Boolean(until) && !stillOut && Date.now() + clockBehind * 1000 > Date.parse(until);
  }

  // Where the clock has not been set since the tap, the error that the server measures now is the surer one.
  #toSend(tap) {
    const unchanged = Math.abs(this.#clockSettings.get(tap.key) - clockSetting()) < 1000;
    return unchanged ? { ...tap, clock_behind: undefined } : tap;
  }

  async #exchange(taps) {
    const sent = { taps: taps.map((tap) => this.#toSend(tap)), clock: new Date().toISOString() };
    const [route, method, body] = taps.length ? ["taps", "POST", JSON.stringify(sent)] : ["day", "GET"];
    const query = { tour: this.#read("tour") };
    const response = await this.ask(route, query, { method, body, type: "application/json", patience: PATIENCE_MS });
    const answer = await response.json();
    const link = this.secret.slice(-6);
    this.dead = response.status === 401 ? answer.detail : "";
    if (this.dead) {
      // The stored day may be that of the van's new link, which is open in another tab.
      if ((this.#read("day")?.link ?? link) === link) this.#write("day", null);
      this.#lastDay = null;
      return;
    }
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    const [before, day] = [this.day, answer.day ?? answer];
    this.#lastDay = { ...day, link, clockBehind: (Date.parse(day.now) - Date.now()) / 1000 };
    this.#write("day", this.#lastDay);
    this.#write("taps", this.waiting.filter((tap) => !taps.some((each) => each.key === tap.key)));
    for (const reason of Object.values(answer.refused ?? {})) this.tellRefusal(`A tap was not taken. ${reason}`);
    if (this.news.length && before?.edition !== day.edition) this.dispatchEvent(new Event("news"));
  }

  // Storage is read every time, since the link may be open in two tabs. Where it is refused or full, memory serves.
  #read(part) {
    try {
      return part in this.#memory ? this.#memory[part] : JSON.parse(localStorage.getItem(`${this.name}:${part}`));
    } catch {
      return null;
    }
  }

  #write(part, value) {
    try {
      localStorage.setItem(`${this.name}:${part}`, JSON.stringify(value));
      delete this.#memory[part];
    } catch {
      this.#memory[part] = value;
    }
  }
}

/** What a driver has set on this phone, for all links. */
export function setting(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(`tdtsp-setting:${name}`, value);
    return localStorage.getItem(`tdtsp-setting:${name}`) ?? "";
  } catch {
    return "";
  }
}

/** Customers' addresses do not stay on a phone for weeks. Taps that were never sent do. */
export function forgetOtherDays(outbox) {
  try {
    const others = Object.keys(localStorage).filter((key) => key.startsWith("tdtsp-driver:") && !key.startsWith(`${outbox.name}:`));
    for (const key of others) if (key.endsWith(":day") || localStorage.getItem(key) === "[]") localStorage.removeItem(key);
  } catch {
    // Without storage there is nothing to forget.
  }
}
