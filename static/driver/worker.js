// Keeps the driver's page, so that it opens without signal. It keeps no data: outbox.js and images.js do.

const CACHE = "tdtsp-driver";
const SCRIPTS = ["page.js", "outbox.js", "images.js", "proof.js", "view.js"];
const FILES = ["index.html", "driver.css", ...SCRIPTS, "manifest.json", "icon.png", "../icon.svg"].map(
  (name) => new URL(name, location).pathname,
);

// All or none, so that the files are always of one release.
const keepFiles = async () => (await caches.open(CACHE)).addAll(FILES.map((path) => new Request(path, { cache: "no-cache" })));

addEventListener("install", (event) => event.waitUntil(keepFiles().then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

// The kept copy comes first: a weak signal is slower than none. Each visit fetches the files for the next.
addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (!FILES.includes(pathname)) return;
  event.respondWith(caches.match(pathname).then((kept) => kept ?? fetch(event.request)));
  if (event.request.mode === "navigate") event.waitUntil(keepFiles().catch(() => {}));
});
