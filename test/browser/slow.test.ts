// What the user does while a request is still on its way.
import { deepEqual, equal } from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, field, press, see, withExample } from './example';

const { open, api } = withExample();

/** Holds the page's requests to a path back, until the function that it returns is called. */
async function hold(page, path, method) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(`**/api${path}`, async (route) => {
    if (route.request().method() === method) await released;
    await route.continue();
  });
  return release;
}

test('a field that the row lacks waits for the record', async () => {
  const { summary } = await api('/notes/2', 'PATCH', { details: 'Dear all.' });
  const page = await open('/');
  await page.route('**/api/boards/1/notes*', async (route) => {
    const text = await (await route.fetch()).text();
    await route.fulfill({ json: JSON.parse(text, (key, value) => (key === 'details' ? undefined : value)) });
  });
  const release = await hold(page, '/notes/2', 'GET');
  await page.locator('a[href="/boards/1"]').click();
  await page.getByRole('link', { name: summary }).click();
  await field(page, 'Details').focus();
  await page.keyboard.type('PS');
  deepEqual(
    [await field(page, 'Details').inputValue(), await field(page, 'Summary').isEditable()],
    ['', true],
  );

  release();
  await eventually(() => field(page, 'Details').isEditable(), true);
  await page.keyboard.press('Control+End');
  await page.keyboard.type('PS');
  await press(page, 'Save');
  await eventually(async () => (await api('/notes/2')).details, 'Dear all.PS');
});

test('a delete that ends after the user has left does not pull them back', async () => {
  const page = await open('/boards/1/notes/3');
  const release = await hold(page, '/notes/3', 'DELETE');
  await press(page, 'Delete note');
  await page.locator('a.back').click();
  await page.getByRole('link', { name: 'All boards' }).click();
  await see(page, '6 of 9');
  const deleted = page.waitForEvent('requestfinished', (request) => request.method() === 'DELETE');
  release();
  await deleted;
  await press(page, 'Load more');
  await see(page, '9 of 9');
  equal(new URL(page.url()).pathname, '/');
});
