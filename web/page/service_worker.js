// Serves the app with no network, and with the headers that let its threads share memory.
//
// Each version has a cache, and the oldest is the one in use. So a new one takes over only when the
// user has the older thrown away: see versions.js.

// tools/web-site fills in these two.
const FILES = [''];
const VERSION = '';

const worker = /** @type {any} */ (self);
const PREFIX = `forebeat ${worker.registration.scope} `;

const HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
};

async function store() {
  const name = PREFIX + VERSION;
  const cache = await caches.open(name);
  await cache.addAll(FILES.map((file) => new Request(file, {cache: 'no-cache'})));
  const whole = [];
  for (const each of (await caches.keys()).filter((key) => key.startsWith(PREFIX))) {
    if (await caches.match('index.html', {cacheName: each})) whole.push(each);
    if (each !== name && each !== whole[0]) await caches.delete(each);
  }
  await worker.skipWaiting();
}

/** @param {Request} request */
async function answer(request) {
  const url = request.url.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
  const response = (await caches.match(url)) || (await fetch(request));
  if (!response.ok) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(HEADERS)) headers.set(name, value);
  return new Response(response.body, {headers});
}

worker.oninstall = (/** @type {any} */ event) => event.waitUntil(store());
worker.onactivate = (/** @type {any} */ event) => event.waitUntil(worker.clients.claim());
worker.onfetch = (/** @type {any} */ event) => event.respondWith(answer(event.request));
