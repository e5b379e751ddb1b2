import { deepEqual } from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, field, press, see, withExample } from './example';

const { open, api } = withExample();
const people = (page) => page.locator('.person').allTextContents();

test('renames an assignee everywhere, with no request but the save', async () => {
  const page = await open('/boards/1');
  await page.getByRole('link', { name: 'Writer' }).first().click();
  await see(page, '7 of 7');
  await page.waitForLoadState('networkidle');
  const requests = [];
  page.on('request', (request) => requests.push(`${request.method()} ${new URL(request.url()).pathname}`));
  await field(page, 'Name').fill('Editor');
  await press(page, 'Rename');
  await eventually(() => people(page), Array(7).fill('Editor'));
  deepEqual(requests, ['PATCH /api/users/3']);

  // The board's own reload never comes.
  await page.route('**/api/**', () => undefined);
  await page.goBack();
  await eventually(
    async () => (await people(page)).slice(0, 4),
    ['Editor', 'Designer', 'Developer', 'Editor'],
  );
});

test('chooses an assignee, and a tag that is still being made', async () => {
  const page = await open('/boards/1/notes/5');
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await field(page, 'urgent').check();
  await page.route('**/api/tags', (route) => held.then(() => route.continue()));
  await field(page, 'Assignee').selectOption({ label: 'Designer' });
  await field(page, 'New tag').fill('<i>mobile</i>');
  await page.keyboard.press('Enter');
  await field(page, '<i>mobile</i>').check();
  await press(page, 'Save');
  await see(page, 'Saving…');
  release();
  await see(page, 'All changes saved');
  const { assigneeId, tagIds } = await api('/notes/5');
  deepEqual([assigneeId, tagIds], [1, [2, 3]]);
  await page.getByRole('link', { name: 'Website launch' }).click();
  const row = page.locator('.note', { hasText: 'Test checkout on a phone' });
  await eventually(
    () => row.locator('.label, .person').allTextContents(),
    ['urgent', '<i>mobile</i>', 'Designer'],
  );
});
