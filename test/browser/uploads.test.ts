// Multipart saves by a real XMLHttpRequest.
import { deepEqual, equal, match, ok } from 'node:assert/strict';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { after, beforeEach, test } from 'node:test';
import { buildSync } from 'esbuild';
import { withBrowserFor } from './serving';

const [{ text: script }] = buildSync({
  stdin: {
    resolveDir: '.',
    contents: `
      import { createClient } from 'reflorp';
      import { multipart } from 'reflorp/uploads';
      window.client = createClient({ configuration: { entities: { note: { uploads: multipart() } } } });
      window.note = () => client.entity('note', { id: 1 });`,
  },
  alias: { reflorp: './dist' },
  tsconfigRaw: {},
  bundle: true,
  write: false,
}).outputFiles;
const folder = mkdtempSync(join(tmpdir(), 'reflorp-uploads-'));
let page, onSave;

const answer = (response, body) =>
  response.setHeader('content-type', 'application/json').end(JSON.stringify(body));
const server = createServer((request, response) => {
  if (request.url === '/')
    response.setHeader('content-type', 'text/html').end('<input type="file" name="image">');
  else if (request.method === 'PATCH' && request.url === '/notes/1') onSave(request, response);
  else request.resume().on('end', () => answer(response, { id: 1, image: 'saved' }));
});

const browser = withBrowserFor(server);
after(() => rmSync(folder, { recursive: true }));
beforeEach(async () => {
  page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}`);
  await page.addScriptTag({ content: script });
  await page.evaluate(() => document.addEventListener('change', window.note().handleChange));
});

const choose = (file) => page.locator('input').setInputFiles(file);
const SMALL = { name: 'a"b\r\n.txt', mimeType: 'text/plain', buffer: Buffer.from('Content') };
const save = () => page.evaluate(() => window.note().save());
const chosenName = () => page.evaluate(() => window.note().draft.value.image.name);

for (const details of ['One line', 'Two\nlines']) {
  test(`sends a file's name as text, beside ${JSON.stringify(details)}`, async () => {
    let parts;
    onSave = async (request, response) => {
      parts = await new Response(await buffer(request), { headers: request.headers }).formData();
      answer(response, { id: 1, details, image: 'new' });
    };
    await choose(SMALL);
    await page.evaluate((text) => window.note().set('details', text), details);
    equal((await save()).ok, true);
    const { name, type } = parts.get('image');
    deepEqual(
      [name, type, await parts.get('image').text(), parts.get('details')],
      [SMALL.name, 'text/plain', 'Content', details],
    );
  });

  test(`streams 200 MB for longer than the timeout, beside ${JSON.stringify(details)}`, async () => {
    const file = join(folder, 'large.bin');
    writeFileSync(file, '');
    truncateSync(file, 200_000_000);
    await page.clock.install();
    let received = 0;
    // Each quarter takes 20 s by the page's clock.
    onSave = async (request, response) => {
      let quarters = 0;
      for await (const chunk of request) {
        received += chunk.length;
        if (received < (quarters + 1) * 50_000_000 || quarters === 3) continue;
        quarters++;
        await page.waitForFunction((least) => window.note().progress >= least, quarters / 4);
        await page.clock.fastForward(20_000);
      }
      answer(response, { id: 1, details, image: 'new' });
    };
    await choose(file);
    await page.evaluate((text) => window.note().set('details', text), details);
    equal((await save()).ok, true);
    ok(received > 200_000_000);
    const session = await page.context().newCDPSession(page);
    const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    ok(usedSize + backingStorageSize < 50_000_000);
  });
}

test('times out once nothing moves', async () => {
  await page.clock.install();
  onSave = async (request) => {
    await buffer(request);
    await page.waitForFunction(() => window.note().progress === 1);
    await page.clock.fastForward(31_000);
  };
  await choose(SMALL);
  equal((await save()).failure.kind, 'timeout');
  equal(await chosenName(), SMALL.name);
});

for (const status of [302, 303, 307]) {
  test(`reports no success after a ${status}`, async () => {
    onSave = async (request, response) => {
      await buffer(request);
      response.writeHead(status, { location: '/login' }).end();
    };
    await choose(SMALL);
    match((await save()).failure.message, /was redirected/);
    equal(await chosenName(), SMALL.name);
  });
}
