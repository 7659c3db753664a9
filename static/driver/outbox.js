// What the phone knows, kept across reloads: the day as last heard, and the taps that the server has not yet taken.

// The server takes only small requests from a link.
const TAPS_AT_ONCE = 10;
const PATIENCE_MS = 20_000;

export class Outbox extends EventTarget {
  reachable = true;
  /** Why the link does not work, if the server says so. */
  dead = "";
  /** Why the last tap that was refused did not count. */
  refusal = "";
  #memory = {};
  #sending = false;

  constructor(secret) {
    super();
    this.secret = secret;
    // By list and van, so that a new link for the van sends what its old one could not.
    this.name = `tdtsp-driver:${secret.split(".").slice(0, 2).join(".")}`;
  }

  get day() {
    return this.#read("day");
  }

  get waiting() {
    return this.#read("taps") ?? [];
  }

  /** The ticks that count: the server's, and those on their way, less any that are undone. */
  get ticks() {
    const known = this.day?.ticks ?? [];
    const fresh = this.waiting.filter((tap) => !known.some((tick) => tick.key === tap.key));
    const undone = new Set(fresh.map((tap) => tap.undoes));
    return [...known, ...fresh].filter((tick) => !["undo", "heard"].includes(tick.kind) && !undone.has(tick.key));
  }

  /** What has changed, until the driver confirms it. */
  get news() {
    const confirmed = this.waiting.some((tap) => tap.kind === "heard" && tap.edition === this.day?.edition);
    return confirmed ? [] : (this.day?.news ?? []);
  }

  add(tap) {
    // randomUUID needs HTTPS.
    const key = [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("");
    this.#write("taps", [...this.waiting, { edition: this.day?.edition, ...tap, key, at: new Date().toISOString() }]);
    this.dispatchEvent(new Event("change"));
    this.sync();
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
    this.dispatchEvent(new Event("change"));
  }

  async #exchange(taps) {
    const body = taps.length ? JSON.stringify({ taps, clock: new Date().toISOString() }) : undefined;
    const response = await fetch(body ? "/api/driver/taps" : "/api/driver/day", {
      method: body ? "POST" : "GET",
      headers: { Authorization: `Driver ${this.secret}`, "Content-Type": "application/json" },
      body,
      credentials: "omit",
      // With no referrer at all, some browsers name no origin, and the server would take this for another website.
      referrerPolicy: "same-origin",
      signal: AbortSignal.timeout?.(PATIENCE_MS),
    });
    const answer = await response.json();
    this.dead = response.status === 401 ? answer.detail : "";
    if (this.dead) return this.#write("day", null);
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    const before = this.day;
    this.#write("day", answer.day ?? answer);
    this.#write("taps", this.waiting.filter((tap) => !taps.some((sent) => sent.key === tap.key)));
    const [refusal] = Object.values(answer.refused ?? {});
    if (refusal) this.refusal = `A tap was not taken. ${refusal}`;
    if (refusal || (this.news.length && before?.edition !== this.day.edition)) this.dispatchEvent(new Event("news"));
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

/** Customers' addresses do not stay on a phone for weeks. Taps that were never sent do. */
export function forgetOtherDays(outbox) {
  try {
    const others = Object.keys(localStorage).filter((key) => key.startsWith("tdtsp-driver:") && !key.startsWith(`${outbox.name}:`));
    for (const key of others) if (key.endsWith(":day") || localStorage.getItem(key) === "[]") localStorage.removeItem(key);
  } catch {
    // Without storage there is nothing to forget.
  }
}
