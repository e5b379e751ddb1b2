// A browser may reuse a reply that has `Last-Modified` without asking. That must not undo a write, or outlast a logout.
import { deepEqual } from 'node:assert/strict';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { withBrowserFor } from './serving';

const script = buildSync({
  entryPoints: ['src/index.ts'],
  bundle: true,
  globalName: 'reflorp',
  write: false,
});
let notes, user;

const server = createServer(({ url, method }, response) => {
  if (url === '/')
    return response.setHeader('content-type', 'text/html').end('<script src="/app.js"></script>');
  if (url === '/app.js') return response.end(script.outputFiles[0].text);
  if (method === 'PATCH') notes[0].done = true;
  if (method === 'DELETE') notes.pop();
  if (url === '/logout') user = 'Grace';
  response.setHeader('last-modified', 'Mon, 01 Jan 2001 00:00:00 GMT');
  response.end(
    JSON.stringify(
      { '/me': { user }, '/notes': { data: notes, next: null }, '/notes/1': notes[0] }[url] ?? {},
    ),
  );
});

const browser = withBrowserFor(server);

async function play(request) {
  [notes, user] = [
    [
      { id: 1, done: false },
      { id: 2, done: false },
    ],
    'Ada',
  ];
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page.evaluate(async (request) => {
    const configuration = { request, entities: { note: {}, me: { singleton: true } } };
    const client = globalThis.reflorp.createClient({ configuration });
    await Promise.all([client.load('notes'), client.load('me')]);
    client.entity('note', { id: 1 }).edit({ done: true });
    await client.entity('note', { id: 1 }).save();
    await client.entity('note', { id: 2 }).del();
    const { value } = await client.list('notes').refresh();
    const rows = [...value];
    await fetch('/logout', { method: 'POST' });
    client.reset();
    return [rows, await client.load('me')];
  }, request);
}

test("shows the server's data after a write and after a logout", async () => {
  deepEqual(await play({}), [[{ id: 1, done: true }], { user: 'Grace' }]);
});

test("leaves it to the browser's cache with request.cache", async () => {
  deepEqual(await play({ cache: 'default' }), [
    [
      { id: 1, done: false },
      { id: 2, done: false },
    ],
    { user: 'Ada' },
  ]);
});
