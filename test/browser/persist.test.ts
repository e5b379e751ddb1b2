// Drafts and data on a real IndexedDB: reloads, closed tabs, a killed browser, a full disk and blocked storage.
import { deepEqual, equal, match } from 'node:assert/strict';
import { test } from 'node:test';
import { kill, onlyChromium, profileFor } from './browsers';
import { eventually, field, fill, press, see, withExample } from './example';
import { isStored, stored, typeAndReload } from './storage';

const example = withExample();
const { open, api } = example;
const NOTE = '/boards/1/notes/2';

const shows = (page, label, text) => eventually(() => field(page, label).inputValue(), text);

async function tabBeside(page, path) {
  const other = await page.context().newPage();
  await other.goto(example.origin + path);
  return other;
}

test('has the last keystroke after each of ten reloads', async () => {
  const page = await open(NOTE);
  await see(page, 'All changes saved');
  for (let count = 0; count < 10; count++) {
    await typeAndReload(page, 'Details', `Try ${count}`);
    await shows(page, 'Details', `Try ${count}`);
  }
});

for (const [ending, options] of [
  ['closed', {}],
  ['killed', onlyChromium],
]) {
  test(`has a new note and an edited one after the browser is ${ending}`, options, async (t) => {
    const startBrowser = profileFor(t);
    let context = await startBrowser();
    let page = await context.newPage();
    await page.goto(`${example.origin}/boards/1`);
    await fill(field(page, 'New note'), 'Half a note');
    await page.locator(`a[href="${NOTE}"]`).click();
    await see(page, 'All changes saved');
    await fill(field(page, 'Details'), 'Half an edit');
    if (ending === 'killed') {
      await isStored(page, 'drafts', 'Half an edit');
      await kill(context);
    } else await context.close();

    context = await startBrowser();
    page = await context.newPage();
    await page.goto(example.origin + NOTE);
    await shows(page, 'Details', 'Half an edit');
    await page.goto(`${example.origin}/boards/1`);
    await shows(page, 'New note', 'Half a note');
  });
}

test("keeps each tab's draft apart, also in an opened window, and hands a closed tab's on", async () => {
  const first = await open(NOTE);
  await see(first, 'All changes saved');
  await fill(field(first, 'Details'), 'First');
  await isStored(first, 'drafts', 'First');
  const [second] = await Promise.all([
    first.waitForEvent('popup'),
    first.evaluate(() => void window.open(location.href)),
  ]);
  await see(second, 'All changes saved');
  await fill(field(second, 'Summary'), 'Second');
  await Promise.all([first.reload(), second.reload()]);
  await shows(first, 'Details', 'First');
  await shows(second, 'Summary', 'Second');
  equal((await field(second, 'Details').inputValue()) === 'First', false);

  await fill(field(first, 'Details'), 'First and last');
  await first.close({ runBeforeUnload: true });
  // In Firefox, an idle tab holds no lock at all.
  await eventually(() => second.evaluate(async () => (await navigator.locks.query()).held.length <= 1), true);
  await shows(await tabBeside(second, NOTE), 'Details', 'First and last');
});

test("shows a save in another tab, as a conflict with that tab's draft", async () => {
  const page = await open('/boards/1/notes/3');
  const [form, list] = [await tabBeside(page, '/boards/1/notes/3'), await tabBeside(page, '/boards/1')];
  await see(list, 'Load more');
  await see(form, 'All changes saved');
  await fill(field(form, 'Summary'), 'Not saved');
  for (const other of [form, list]) await other.route('**/api/**', (route) => route.abort());
  await fill(field(page, 'Summary'), 'Saved next door');
  await press(page, 'Save');
  await see(list, 'Saved next door');
  await see(form, 'Take theirs');
  await shows(form, 'Summary', 'Not saved');
  equal((await api('/notes/3')).summary, 'Saved next door');
});

test('opens a visited board without the API, with its related records', async () => {
  const page = await open('/boards/1');
  await see(page, 'Writer');
  await isStored(page, 'cache', 'Writer');
  await page.route('**/api/**', (route) => route.abort());
  await page.reload();
  for (const text of ['Write the launch post', 'Writer', 'The server could not be reached'])
    await see(page, text);
});

test('gives up the cache for a draft when the quota is full', onlyChromium, async () => {
  const page = await open(NOTE);
  await see(page, 'All changes saved');
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Storage.overrideQuotaForOrigin', { origin: example.origin, quotaSize: 1_000_000 });
  const refusal = await page.evaluate(async () => {
    const database = await new Promise(
      (resolve) => (indexedDB.open('reflorp').onsuccess = ({ target }) => resolve(target.result)),
    );
    for (let count = 0; count < 5000; count++) {
      const tx = database.transaction('cache', 'readwrite');
      tx.objectStore('cache').put(crypto.getRandomValues(new Uint8Array(20_000)), ['filler', `${count}`]);
      await new Promise((resolve) => Object.assign(tx, { oncomplete: resolve, onabort: resolve }));
      if (tx.error) return tx.error.name;
    }
  });
  equal(refusal, 'QuotaExceededError');
  const text = Array.from({ length: 5000 }, () => Math.random().toString(36).slice(2)).join(' ');
  await fill(field(page, 'Details'), text);
  await isStored(page, 'drafts', text);
  equal(await stored(page, 'cache'), '[]');
});

test('runs with blocked storage, and says so once', onlyChromium, async () => {
  const page = await (await open('/')).context().newPage();
  const logs = [];
  page.on('console', (message) => /warning|error/.test(message.type()) && logs.push(message.text()));
  page.on('pageerror', (error) => logs.push(error.message));
  // A sandbox without allow-same-origin is refused all storage, as a page is when cookies are blocked.
  await page.route('**/*', async (route) => {
    const response = await route.fetch();
    const headers = {
      ...response.headers(),
      'content-security-policy': 'sandbox allow-scripts allow-forms',
      'access-control-allow-origin': '*',
    };
    await route.fulfill({ response, headers });
  });
  await page.goto(example.origin + NOTE);
  await fill(field(page, 'Details'), 'Saved without storage');
  await press(page, 'Save');
  await eventually(async () => (await api('/notes/2')).details, 'Saved without storage');
  await see(page, 'All changes saved');
  deepEqual(logs.length, 1, logs.join('\n'));
  match(logs[0], /persist cannot use the storage.*SecurityError/);
});
