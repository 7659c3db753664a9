// Signatures and photos that the server has not yet taken. They are kept and sent apart from the taps, which so never
// wait for them.

const PATIENCE_MS = 120_000;
// The server will never take these. After any other answer the image is tried again.
const REFUSALS = [400, 404, 413, 422];

const ended = (request) =>
  new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }));

// Opened for each use, since a phone closes the connections of a page that is in the background.
async function stored(mode, use) {
  const opening = indexedDB.open("tdtsp-driver");
  opening.onupgradeneeded = () => opening.result.createObjectStore("images");
  const database = await ended(opening);
  try {
    const transaction = database.transaction("images", mode);
    const request = use(transaction.objectStore("images"));
    await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
    return request.result;
  } finally {
    database.close();
  }
}

export class Images {
  /** How many wait. */
  count = 0;
  // Those that storage has not taken yet, or has refused.
  #memory = new Map();
  #sending = false;
  // A link that has expired still takes images for a while, so only the answer to one tells.
  #shutOut = false;

  constructor(outbox) {
    this.outbox = outbox;
  }

  /** Whether closing the page would lose one. */
  get unsaved() {
    return this.#memory.size > 0;
  }

  /** `images` has the bytes by part. */
  async add(tap, images) {
    const entries = Object.entries(images).map(([part, bytes]) => [[this.outbox.name, tap.key, part], { tour: tap.tour, bytes }]);
    for (const [key, image] of entries) this.#memory.set(JSON.stringify(key), image);
    this.count += entries.length;
    const keep = async ([key, image]) => {
      await stored("readwrite", (store) => store.put(image, key));
      this.#memory.delete(JSON.stringify(key));
    };
    await Promise.allSettled(entries.map(keep));
  }

  /** Sends those whose tap has gone. */
  async sync() {
    if (this.#sending) return;
    this.#sending = true;
    try {
      for (const key of await this.#keys()) {
        const { reachable, waiting } = this.outbox;
        if (reachable && !this.#shutOut && !waiting.some((tap) => tap.key === key[1])) await this.#send(key).catch(() => {});
      }
      this.count = (await this.#keys()).length;
    } finally {
      this.#sending = false;
    }
  }

  async #keys() {
    const own = IDBKeyRange.bound([this.outbox.name], [this.outbox.name, []]);
    const kept = await stored("readonly", (store) => store.getAllKeys(own)).catch(() => []);
    return [...new Set([...kept.map((key) => JSON.stringify(key)), ...this.#memory.keys()])].map((text) => JSON.parse(text));
  }

  async #send(key) {
    const [, tap, part] = key;
    const { tour, bytes } = this.#memory.get(JSON.stringify(key)) ?? (await stored("readonly", (store) => store.get(key)));
    const options = { method: "PUT", body: bytes, type: "application/octet-stream", patience: PATIENCE_MS };
    const response = await this.outbox.ask("image", { tap, part, tour }, options);
    this.#shutOut = response.status === 401;
    if (REFUSALS.includes(response.status)) {
      const { detail } = await response.json().catch(() => ({}));
      const reason = typeof detail === "string" ? detail : `The server answered ${response.status}.`;
      this.outbox.tellRefusal(`A ${part === "signature" ? "signature" : "photo"} was not taken. ${reason}`);
    } else if (response.status !== 204) return;
    this.#memory.delete(JSON.stringify(key));
    await stored("readwrite", (store) => store.delete(key));
  }
}
