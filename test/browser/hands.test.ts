// What only a browser has: the focus, an IME, a page that closes, a form's reset, and typing before hydration.
import { deepEqual, equal } from 'node:assert/strict';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterEach, test } from 'node:test';
import { buildApp } from './building';
import { eventually, field, press } from './example';
import { withBrowserFor } from './serving';

const { script, render } = buildApp('test/browser/hands');

const START = {
  id: 1,
  title: 'Shop',
  body: 'List',
  color: 'red',
  size: 'Small',
  done: false,
  pinned: false,
  hint: '',
};
const logs = [];
let note, saves, gate;

/** It trims, refuses the title "Taken", and answers once `gate` lets it. */
const server = createServer(async (request, response) => {
  const { pathname, search } = new URL(request.url, 'http://test');
  if (pathname === '/app.js') return response.end(script);
  if (request.method !== 'PATCH') {
    response.setHeader('content-type', 'text/html; charset=utf-8');
    return response.end(
      `<main>${render({ note, mode: search.slice(1) })}</main><script src="/app.js"></script>`,
    );
  }
  const sent = await json(request);
  saves.push(sent);
  await gate;
  if (sent.title === 'Taken') return response.writeHead(422).end('{ "title": ["Is taken"] }');
  for (const [name, value] of Object.entries(sent)) if (name !== 'pin') note[name] = value.trim?.() ?? value;
  response.end(JSON.stringify(note));
});

const browser = withBrowserFor(server);
afterEach(() => deepEqual(logs.splice(0), []));

async function open(mode, beforeHydration?) {
  [note, saves, gate] = [{ ...START }, [], undefined];
  const page = await browser.newPage();
  page.on('pageerror', (error) => logs.push(error.message));
  page.on(
    'console',
    (message) =>
      message.type() === 'error' && !message.text().startsWith('Failed to load') && logs.push(message.text()),
  );
  await page.goto(`http://127.0.0.1:${server.address().port}/?${mode}`);
  await beforeHydration?.(page);
  await page.evaluate((props) => window.hydrate(props), { note, mode });
  await page.waitForFunction(
    () =>
      Object.keys(document.querySelector('form')).length > 0 &&
      new Promise((resolve) => requestIdleCallback(() => resolve(true))),
  );
  return page;
}

const becomes = (page, status) => eventually(() => page.locator('output').textContent(), status);
const focused = (page) => page.evaluate(() => document.activeElement.name);
function hold() {
  let release;
  gate = new Promise((resolve) => (release = resolve));
  return release;
}

test('leaves the focus where the user types when an autosave is refused', async () => {
  const page = await open('autosave');
  const release = hold();
  await field(page, 'Title').fill('Taken');
  await becomes(page, 'saving');
  await field(page, 'Body').fill('a');
  release();
  await page.getByText('Is taken').waitFor();
  await page.keyboard.type('b');
  deepEqual(
    [await field(page, 'Title').inputValue(), await field(page, 'Body').inputValue()],
    ['Taken', 'ab'],
  );
});

test("moves the focus when the user's own save is refused", async () => {
  const page = await open('submit');
  await field(page, 'Title').fill('Taken');
  await press(page, 'Save');
  await eventually(() => focused(page), 'title');
});

for (const [label, name] of [
  ['Title', 'title'],
  ['Hint', 'hint'],
]) {
  test(`keeps the space that the server trims from the ${name}`, async () => {
    const page = await open('autosave');
    await field(page, label).fill('buy ');
    await eventually(() => note[name], 'buy');
    await becomes(page, 'clean');
    await page.keyboard.type('milk ');
    await eventually(() => note[name], 'buy milk');
    await becomes(page, 'clean');
    await page.keyboard.press('Tab');
    equal(await field(page, label).inputValue(), 'buy milk');
  });
}

test('saves no half-composed word', async () => {
  const page = await open('autosave');
  const ime = await page.context().newCDPSession(page);
  await page.clock.install();
  await field(page, 'Hint').focus();
  await ime.send('Input.imeSetComposition', { text: 'ni', selectionStart: 2, selectionEnd: 2 });
  await page.clock.runFor(2000);
  await ime.send('Input.insertText', { text: '你' });
  await page.clock.runFor(200);
  await eventually(() => saves, [{ hint: '你' }]);
});

test('saves as the page is left, and once the network is back', async () => {
  const page = await open('autosave');
  await page.context().setOffline(true);
  const failed = page.waitForEvent('requestfailed');
  await field(page, 'Title').fill('Offline');
  await failed;
  await becomes(page, 'dirty');
  await page.context().setOffline(false);
  await becomes(page, 'clean');
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await field(page, 'Title').fill('Leaving');
  await page.goto('about:blank');
  await eventually(() => saves, [{ title: 'Offline' }, { title: 'Leaving' }]);
});

for (const mode of ['action', 'wrapped']) {
  for (const [title, status] of [
    ['Saved', 'clean'],
    ['Taken', 'dirty'],
  ]) {
    test(`shows the draft after the reset that follows a form's action: ${mode}, ${title}`, async () => {
      const page = await open(mode);
      const boxes = ['Done', 'Large', ...(mode === 'action' ? ['Pinned'] : [])];
      await field(page, 'Title').fill(title);
      await field(page, 'Colour').selectOption('blue');
      for (const label of boxes) await field(page, label).check();
      await page.evaluate(
        () =>
          void (window.reset = new Promise((resolve) =>
            addEventListener('reset', () => setTimeout(resolve), true),
          )),
      );
      await press(page, 'Save');
      await page.evaluate(() => window.reset);
      await becomes(page, status);
      deepEqual(
        [await field(page, 'Title').inputValue(), await field(page, 'Colour').inputValue()],
        [title, 'blue'],
      );
      for (const label of boxes) equal(await field(page, label).isChecked(), true, label);
    });
  }
}

test('takes what was filled in before hydration into the draft, and nothing else', async () => {
  const untouched = await open('submit');
  await becomes(untouched, 'clean');
  const typed = { title: 'Early', body: 'Two\nlines', pin: 'hunter2', hint: 'Soon' };
  const page = await open('submit', async (early) => {
    for (const [name, text] of Object.entries(typed)) await early.locator(`[name=${name}]`).fill(text);
    await field(early, 'Colour').selectOption('blue');
    for (const label of ['Done', 'Large']) await field(early, label).check();
  });
  await becomes(page, 'dirty');
  await press(page, 'Save');
  await eventually(() => saves, [{ ...typed, color: 'blue', done: true, size: 'Large' }]);
});
