// The example without a network: its service worker, its outbox, and the panel in which the user settles writes.
import { deepEqual, equal } from 'node:assert/strict';
import { test } from 'node:test';
import { profileFor } from './browsers';
import { eventually, field, fill, press, see, withExample } from './example';

const example = withExample();
const { open, api } = example;

const outbox = (page) => page.getByRole('region', { name: 'Outbox' });
const statuses = (page) =>
  outbox(page)
    .locator('li')
    .evaluateAll((items) => items.map((item) => item.dataset.status));
const choose = (page, name) => outbox(page).getByRole('button', { name, exact: true }).first().click();
const summaries = async (board) =>
  (await api(`/boards/${board}/notes`)).data.map(({ summary }) => summary).sort();

async function add(page, entity, text) {
  await fill(field(page, `New ${entity}`).first(), text);
  await field(page, `New ${entity}`).first().press('Enter');
  await eventually(() => field(page, `New ${entity}`).first().inputValue(), '');
}

/** A page of a board of its own, with one note. */
async function openBoard(title) {
  const board = await api('/boards', 'POST', { title });
  const note = await api(`/boards/${board.id}/notes`, 'POST', { summary: 'First' });
  const page = await open(`/boards/${board.id}`);
  await see(page, 'First');
  return { page, board: board.id, note: note.id };
}

test('opens offline, takes a board with its notes, and sends them after the browser has been closed', async (t) => {
  const startBrowser = profileFor(t);
  let context = await startBrowser();
  let page = await context.newPage();
  await page.goto(example.origin);
  await see(page, 'Garden');
  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.waitForFunction(() => JSON.stringify(localStorage).includes('Garden'));
  await context.setOffline(true);
  await page.reload();
  await see(page, 'Garden');
  await add(page, 'board', 'Trip');
  await page.getByRole('link', { name: /Trip\s*Queued/ }).click();
  for (const summary of ['Pack', 'Book', 'Forget']) await add(page, 'note', summary);
  await page.reload();
  await press(page, 'Delete: Forget');
  await page.getByRole('link', { name: 'Pack' }).click();
  await fill(field(page, 'Summary'), 'Pack light');
  await press(page, 'Save');
  await see(page, 'Saved on this device');
  deepEqual(await statuses(page), Array(4).fill('waiting'));
  const address = page.url();
  await context.close();

  context = await startBrowser();
  page = await context.newPage();
  await page.goto(address);
  await see(page, 'All changes saved');
  await eventually(() => statuses(page), []);
  const boards = (await Promise.all([1, 2].map((number) => api(`/boards?page=${number}`))))
    .flatMap(({ data }) => data)
    .filter(({ title }) => title === 'Trip');
  deepEqual([boards.length, await summaries(boards[0].id)], [1, ['Book', 'Pack light']]);
  equal(await field(page, 'Summary').inputValue(), 'Pack light');
});

test('lets the user settle a conflict in the form', async () => {
  const { page, note } = await openBoard('Clash');
  await page.getByRole('link', { name: 'First' }).click();
  await see(page, 'All changes saved');
  await page.context().setOffline(true);
  await fill(field(page, 'Summary'), 'Mine');
  await press(page, 'Save');
  await see(page, 'Saved on this device');
  await page.getByRole('link', { name: 'Boards' }).click();
  await api(`/notes/${note}`, 'PATCH', { summary: 'Theirs' });
  await page.context().setOffline(false);
  await outbox(page).getByRole('link', { name: 'Open' }).click();
  await see(page, 'Someone else changed the summary');
  equal((await api(`/notes/${note}`)).summary, 'Theirs');
  await press(page, 'Keep mine');
  await eventually(() => statuses(page), []);
  equal((await api(`/notes/${note}`)).summary, 'Mine');
});

test('lets the user correct a refused note, and discard a delete of a note that has changed', async () => {
  const { page, board, note } = await openBoard('Refusals');
  await page.context().setOffline(true);
  await add(page, 'note', 'x'.repeat(300));
  await press(page, 'Delete: First');
  await api(`/notes/${note}`, 'PATCH', { summary: 'Still needed' });
  await page.context().setOffline(false);
  await eventually(() => statuses(page), ['refused', 'conflict']);
  await fill(outbox(page).getByLabel('New note'), 'Short');
  await choose(page, 'Add note');
  await eventually(() => statuses(page), ['conflict']);
  await choose(page, 'Discard');
  await eventually(() => statuses(page), []);
  deepEqual(await summaries(board), ['Short', 'Still needed']);
});

test('finds a note whose reply was lost, and asks about one that never arrived', async () => {
  const { page, board } = await openBoard('Lost');
  const loseNext = (arrived?) =>
    page.route(
      (url) => url.pathname.endsWith('/notes'),
      async (route) => {
        if (route.request().method() !== 'POST') return route.continue();
        // In Firefox, a route cannot read the request's body to pass it on.
        if (arrived) await api(`/boards/${board}/notes`, 'POST', arrived);
        await route.abort();
        await page.unrouteAll();
      },
    );
  await loseNext({ summary: 'Arrived' });
  await add(page, 'note', 'Arrived');
  await eventually(() => statuses(page), []);
  await loseNext();
  await add(page, 'note', 'Vanished');
  await eventually(() => statuses(page), ['unknown']);
  deepEqual(await summaries(board), ['Arrived', 'First']);
  await choose(page, 'Send again');
  await eventually(() => summaries(board), ['Arrived', 'First', 'Vanished']);
  await eventually(() => page.locator('.note').count(), 3);
});

test('sends each write once from two tabs, and lists them in the inspector', async () => {
  const { page, board } = await openBoard('Tabs');
  const other = await page.context().newPage();
  await other.goto(page.url());
  await see(other, 'First');
  await page.context().setOffline(true);
  await add(page, 'note', 'One');
  await add(other, 'note', 'Two');
  await eventually(() => statuses(page), ['waiting', 'waiting']);
  await press(page, 'Open the Reflorp inspector');
  await page.getByRole('tab', { name: 'Outbox' }).click();
  equal(await page.getByRole('tabpanel').getByText('create note').count(), 2);
  await page.context().setOffline(false);
  await see(page, 'No write is waiting.');
  deepEqual(await summaries(board), ['First', 'One', 'Two']);
  for (const each of [page, other]) await eventually(() => each.locator('.note').count(), 3);
});
