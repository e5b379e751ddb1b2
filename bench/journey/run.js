// Plays a user's journey in each library, over a slow network and on a slow CPU.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { launchOptions } from '../../test/support/chromium.js';
import { medianOf } from '../measure.js';

const NAMES = {
  reflorp: 'Reflorp',
  tanstack: 'TanStack Query',
  'tanstack-by-hand': 'TanStack Query, by hand',
  rtk: 'RTK Query',
  swr: 'SWR',
};
const STEPS = ['list', 'open', 'save', 'back', 'create', 'delete', 'reload'];
const [LATENCY, SLOWDOWN, ROUNDS] = [100, 4, 5];

/** The user's pause between two steps. It outlasts TanStack's persister, and with the one before it SWR's deduping. */
const PAUSE = 1100;

async function scriptFor(name) {
  const { outputFiles } = await build({
    stdin: {
      contents: `import { createApp } from './${name}.jsx'; import { expose } from './steps.js'; expose(createApp);`,
      resolveDir: import.meta.dirname,
    },
    alias: { reflorp: join(import.meta.dirname, '../../dist') },
    tsconfigRaw: '{}',
    bundle: true,
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    jsx: 'automatic',
    write: false,
  });
  return outputFiles[0].text;
}

/** A backend with 50 notes, whose list leaves out their bodies. */
function createBackend() {
  const noteAt = (id) => ({
    id,
    title: `Note ${id}`,
    done: false,
    body: `Body ${id}. ${'Some text. '.repeat(40)}`,
  });
  const notes = new Map(Array.from({ length: 50 }, (_, index) => [index + 1, noteAt(index + 1)]));
  const counts = { requests: 0, bytes: 0 };
  function answer(method, id, fields) {
    if (method === 'DELETE') return void notes.delete(id);
    if (method === 'POST') return notes.set(51, { id: 51, done: false, body: '', ...fields }).get(51);
    return id
      ? Object.assign(notes.get(id), fields)
      : [...notes.values()].map((note) => ({ ...note, body: undefined }));
  }
  async function handle(request, response) {
    const body = await text(request);
    const reply =
      JSON.stringify(answer(request.method, Number(request.url.split('/')[3]), body && JSON.parse(body))) ??
      '';
    counts.requests++;
    counts.bytes += body.length + reply.length;
    await setTimeout(LATENCY);
    response.writeHead(reply ? 200 : 204, { 'content-type': 'application/json' }).end(reply);
  }
  return { counts, handle };
}

async function play(browser, script) {
  const { counts, handle } = createBackend();
  const html = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><main></main><script src="/app.js"></script>`;
  const server = createServer((request, response) => {
    if (request.url.startsWith('/api')) return handle(request, response);
    response.setHeader('content-type', request.url === '/' ? 'text/html' : 'text/javascript');
    response.end(request.url === '/' ? html : script);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
  const times = {};
  for (const step of STEPS) {
    if (step === 'reload') await page.reload();
    times[step] = Math.round(await page.evaluate((name) => globalThis.takeStep(name), step));
    await setTimeout(PAUSE);
  }
  await page.close();
  server.close();
  return { ...times, 'total ms': Object.values(times).reduce((sum, each) => sum + each), ...counts };
}

const names = Object.keys(NAMES);
const scripts = await Promise.all(names.map(scriptFor));
const browser = await chromium.launch(launchOptions());
const runs = names.map(() => []);
for (let round = 0; round < ROUNDS; round++)
  for (const [index, script] of scripts.entries()) runs[index].push(await play(browser, script));
await browser.close();
const sizeOf = (script) => Number((gzipSync(script, { level: 9 }).length / 1000).toFixed(1));
console.table(
  Object.fromEntries(
    names.map((name, index) => [
      NAMES[name],
      { ...medianOf(runs[index]), 'bundle kB': sizeOf(scripts[index]) },
    ]),
  ),
);
