import { deepEqual, equal } from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, field, press, see, withExample } from './example';

const { open, api } = withExample();
const summaries = (page) => page.locator('.note > a').allTextContents();

test('pages, creates, renames and deletes boards, and has them after a reload', async () => {
  const page = await open('/');
  await see(page, '6 of 9');
  await press(page, 'Add board');
  await see(page, 'Give the board a title.');
  await field(page, 'New board').fill('x'.repeat(61));
  await press(page, 'Add board');
  await see(page, 'is too long');
  await field(page, 'New board').fill('Moving house');
  await page.keyboard.press('Enter');
  await see(page, '7 of 10');
  await press(page, 'Load more');
  await see(page, '10 of 10');

  await page.getByRole('link', { name: 'Moving house' }).click();
  await see(page, 'No notes yet');
  await field(page, 'Board title').fill('Moving home');
  await eventually(async () => (await api('/boards/10')).title, 'Moving home');
  await page.reload();
  await eventually(() => field(page, 'Board title').inputValue(), 'Moving home');
  page.on('dialog', (dialog) => dialog.accept());
  await press(page, 'Delete board');
  await see(page, /\d of 9/);
  equal(await page.getByText('Moving home').count(), 0);
});

test('creates, ticks and deletes notes, and then pages without a gap', async () => {
  const page = await open('/boards/1');
  await field(page, 'Done: Write the launch post').check();
  await press(page, 'Delete: Compress the hero images');
  await field(page, 'New note').fill('<b>Celebrate</b>');
  await press(page, 'Add note');
  await see(page, '8 of 18');
  await press(page, 'Load more');
  await see(page, '17 of 18');
  await press(page, 'Load more');
  await see(page, '18 of 18');
  const stored = await Promise.all([1, 2, 3].map((number) => api(`/boards/1/notes?page=${number}`)));
  deepEqual(
    await summaries(page),
    stored.flatMap(({ data }) => data.map(({ summary }) => summary)),
  );
  equal(stored[0].data[0].done, true);
});

test('ticks at once on a slow network, and queues the tick on a failing one', async () => {
  const page = await open('/boards/1');
  const tick = field(page, 'Done: Set up redirects from the old site');
  await tick.waitFor();
  await page.getByLabel('Network').selectOption('slow');
  // `check` fails unless the box is ticked as soon as the click has been handled.
  await tick.check();
  await eventually(async () => (await api('/notes/3')).done, true);
  await page.getByLabel('Network').selectOption('failing');
  await tick.uncheck();
  await see(page, 'Queued');
  deepEqual([await tick.isChecked(), (await api('/notes/3')).done], [false, true]);
  await page.getByLabel('Network').selectOption('normal');
  await eventually(async () => (await api('/notes/3')).done, false);
});

test('shows a failed load, and tries again', async () => {
  const page = await open('/');
  await see(page, 'Garden');
  await page.getByLabel('Network').selectOption('failing');
  await page.getByRole('link', { name: 'Garden' }).click();
  await see(page, 'Loading…');
  await eventually(() => page.getByRole('button', { name: 'Try again' }).count(), 2);
  await page.getByLabel('Network').selectOption('normal');
  await page.getByRole('button', { name: 'Try again' }).last().click();
  await see(page, 'No notes yet');
});

test('filters notes as the user types, and never shows an empty list meanwhile', async () => {
  const page = await open('/boards/1');
  await see(page, 'Write the launch post');
  await page.evaluate(() => {
    window.fewest = Infinity;
    new MutationObserver(
      () => (window.fewest = Math.min(window.fewest, document.querySelectorAll('.note').length)),
    ).observe(document.body, { childList: true, subtree: true });
  });
  await field(page, 'Search notes').pressSequentially('write', { delay: 30 });
  await eventually(() => summaries(page), ['Write the launch post', 'Write the privacy notice']);
  equal(await page.evaluate(() => window.fewest), 2);
});

test('keeps unsaved drafts through a reload', async () => {
  const page = await open('/boards/1');
  await field(page, 'New note').fill('Half typ');
  await page.getByRole('link', { name: 'Proofread the pricing page' }).click();
  await field(page, 'Details').fill('Not saved yet');
  await page.reload();
  await eventually(() => field(page, 'Details').inputValue(), 'Not saved yet');
  await see(page, 'Unsaved changes');
  await page.goBack();
  await eventually(() => field(page, 'New note').inputValue(), 'Half typ');
});

test('works by keyboard alone', async () => {
  const page = await open('/');
  await see(page, 'Reading list');
  const tabTo = async (name) => {
    const read = () =>
      page.evaluate(
        () =>
          document.activeElement.ariaLabel ??
          (document.activeElement.labels?.[0] ?? document.activeElement).textContent,
      );
    for (let presses = 0; (await read()) !== name && presses < 40; presses++)
      await page.keyboard.press('Tab');
    equal(await read(), name);
  };
  await tabTo('Reading list');
  await page.keyboard.press('Enter');
  await see(page, 'No notes yet');
  await tabTo('New note');
  await page.keyboard.type('Dune\n');
  await see(page, '1 of 1');
  await tabTo('Dune');
  await page.keyboard.press('Enter');
  await tabTo('Estimate in hours');
  await page.keyboard.type('9\n');
  await eventually(async () => (await api('/boards/4/notes')).data[0].estimate, 9);
});
