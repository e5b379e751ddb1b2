// Lets the app open without a network. It keeps only the app's own files: Reflorp keeps the data.
const FILES = ['/', '/main.js', '/main.css'];

async function keepFiles() {
  await (await caches.open('boards')).addAll(FILES);
}

/** The network goes first, so that a new build shows at once. */
async function answer(request, path) {
  try {
    const response = await fetch(request);
    if (response.ok) await (await caches.open('boards')).put(path, response.clone());
    return response;
  } catch {
    return (await caches.match(path)) ?? Response.error();
  }
}

self.addEventListener('install', (event) => event.waitUntil(keepFiles()));

self.addEventListener('fetch', (event) => {
  const { pathname } = new URL(event.request.url);
  // Every route of the app has the same page.
  const path = event.request.mode === 'navigate' && !pathname.startsWith('/api/') ? '/' : pathname;
  if (FILES.includes(path)) event.respondWith(answer(event.request, path));
});
