// The outbox on a disk that takes no more.
import { deepEqual, equal } from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, field, fill, press, see } from './example';
import { add, hasOutbox, lists, loaded, withNotes } from './notes';

const start = withNotes();

/**
 * Gives an origin in Chromium a small quota, and gives the function that takes all room from a page's IndexedDB. Call it
 * before the app starts: Chromium does not ask again while a database has room left that it was granted earlier.
 */
async function smallDisk(context, origin) {
  const cdp = await context.newCDPSession(await context.newPage());
  const setQuota = (quotaSize) => cdp.send('Storage.overrideQuotaForOrigin', { origin, quotaSize });
  await setQuota(2 ** 21);
  return async (page) => {
    await setQuota(1);
    const refusal = await page.evaluate(async () => {
      const database = await new Promise(
        (resolve) => (indexedDB.open('reflorp').onsuccess = ({ target }) => resolve(target.result)),
      );
      let error;
      for (let size = 2 ** 22; size >= 1; size /= 2) {
        const tx = database.transaction('meta', 'readwrite');
        tx.objectStore('meta').put(new Uint8Array(size), ['filler', `${size}`]);
        await new Promise((resolve) => Object.assign(tx, { oncomplete: resolve, onabort: resolve }));
        error = tx.error;
      }
      database.close();
      return error?.name;
    });
    equal(refusal, 'QuotaExceededError');
  };
}

/** Goes offline with the outbox knowing it, and leaves a create waiting. */
async function withWaitingWrite(t) {
  const { server, origin, context, openTab } = await start(t);
  const fillDisk = await smallDisk(context, origin);
  const page = await loaded(await openTab('only'));
  server.offline.add('only');
  await page.reload();
  await see(page, 'The list has failed');
  await add(page, 'Waits');
  await hasOutbox(page, ['waiting']);
  await fillDisk(page);
  return { server, page };
}

test('sends a waiting write once, and an online save, when the disk is full', async (t) => {
  const { server, page } = await withWaitingWrite(t);
  server.offline.clear();
  await page.evaluate(() => window.dispatchEvent(new Event('online')));
  await eventually(() => server.writes, ['Ann: Waits']);
  await fill(field(page, 'Title'), 'Online');
  await press(page, 'Save');
  await eventually(() => server.writes, ['Ann: Waits', 'Ann: Online']);
  await hasOutbox(page, []);
  await page.reload();
  await lists(page, ['For Ann', 'Waits']);
  await hasOutbox(page, []);
  deepEqual(server.writes, ['Ann: Waits', 'Ann: Online']);
});

test('cancels a waiting write for good when the disk is full', async (t) => {
  const { server, page } = await withWaitingWrite(t);
  await press(page, 'Discard');
  await hasOutbox(page, []);
  server.offline.clear();
  await page.reload();
  await see(page, 'The list has loaded');
  await add(page, 'Later');
  await eventually(() => server.writes, ['Ann: Later']);
  await hasOutbox(page, []);
});
