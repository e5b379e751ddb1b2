// Builds the App Router app in this folder on the packed package, and drives it in Chromium.
import { deepEqual, equal, match } from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { after, afterEach, before, beforeEach, it } from 'node:test';
import { chromium } from 'playwright-core';
import { environment, pack, run } from '../package/run';
import { launchOptions } from '../support/chromium.js';

const folder = mkdtempSync(join(tmpdir(), 'reflorp-next-'));
let boards, requests, logs, browser, page, next, origin;

const api = createServer(async (request, response) => {
  const { method, url, headers } = request;
  const board = boards.find(({ id }) => url === `/boards/${id}`);
  if (method !== 'OPTIONS') requests.push(`${headers.origin ? 'browser' : 'server'} ${method} ${url}`);
  if (method === 'PATCH') Object.assign(board, await json(request));
  for (const name of ['origin', 'methods', 'headers'])
    response.setHeader(`access-control-allow-${name}`, '*');
  response.setHeader('content-type', 'application/json').end(JSON.stringify(board ?? boards));
});

before(async () => {
  await once(api.listen(0, '127.0.0.1'), 'listening');
  environment.NEXT_TELEMETRY_DISABLED = '1';
  environment.NEXT_PUBLIC_API_URL = `http://127.0.0.1:${api.address().port}`;
  cpSync('test/next', folder, { recursive: true, filter: (file) => !file.endsWith('.test.ts') });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', pack(folder));
  const cli = 'node_modules/next/dist/bin/next';
  run(folder, 'node', cli, 'build');
  next = spawn('node', [cli, 'start', '--hostname', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: environment,
  });
  origin = await new Promise((resolve, reject) => {
    let output = '';
    next.stdout.on(
      'data',
      (text) => /Ready/.test((output += text)) && resolve(/http:[/\d.:]+/.exec(output)[0]),
    );
    next.on('exit', () => reject(new Error(output)));
  });
  browser = await chromium.launch(launchOptions());
});

after(async () => {
  await browser?.close();
  next?.kill();
  api.close();
  rmSync(folder, { recursive: true });
});

beforeEach(async () => {
  boards = ['Plans', 'Ideas'].map((title, index) => ({ id: index + 1, title, motto: 'Go' }));
  [requests, logs] = [[], []];
  page = await browser.newPage();
  page.on('pageerror', (error) => logs.push(error.message));
  page.on(
    'console',
    (message) => message.location().url.endsWith('favicon.ico') || logs.push(message.text()),
  );
});

// A hydration error would be among them.
afterEach(async () => {
  await page.close();
  deepEqual(logs, []);
});

const follow = (name) => page.getByRole('link', { name }).click();
const title = (name) => page.getByRole('heading', { name, exact: true }).waitFor();
const ofBrowser = () => requests.filter((line) => line.startsWith('browser'));

/** Types a motto. The button is enabled only once the page has hydrated. */
async function type(text) {
  await page.getByLabel('Motto').fill(text);
  await page.locator('button:enabled').waitFor();
}

it('renders a page on the server, with one request in all', async () => {
  const response = await page.goto(`${origin}/boards/1`);
  match(await response.text(), /<h1>Plans<\/h1>/);
  await type('Typed');
  await page.waitForLoadState('networkidle');
  deepEqual(requests, ['server GET /boards/1']);
});

it('shows the new data of a page that is visited again, and keeps its draft', async () => {
  await page.goto(`${origin}/boards/1`);
  await type('Typed');
  await follow('Boards');
  await page.getByRole('link', { name: 'Ideas' }).waitFor();
  boards[0].title = 'New plans';
  await follow('Plans');
  await title('New plans');
  equal(await page.getByLabel('Motto').inputValue(), 'Typed');
  deepEqual(ofBrowser(), []);
});

it("does not undo a save with the router's cached page", async () => {
  await page.goto(`${origin}/boards/1`);
  await type('Saved');
  await page.getByRole('button').click();
  await page.locator('button:disabled').waitFor();
  await follow('Boards');
  await page.getByRole('link', { name: 'Ideas' }).waitFor();
  await page.goBack();
  await title('Plans');
  deepEqual([await page.getByLabel('Motto').inputValue(), boards[0].motto], ['Saved', 'Saved']);
});

it('is the app that the manual shows', () => {
  const snippets = [...readFileSync('docs/next.md', 'utf8').matchAll(/^```tsx?\n\/\/ (\S+)\n(.*?)^```$/gms)];
  equal(snippets.length, 5);
  for (const [, file, code] of snippets) equal(code, readFileSync(join('test/next', file), 'utf8'));
});
