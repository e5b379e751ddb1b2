import { deepEqual } from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, field, press, see, withExample } from './example';

const { open, api } = withExample();
const column = (page, number) => page.locator(`tbody td:nth-child(${number})`).allTextContents();

test('jumps to a page, sorts, and finishes the notes that were chosen on several pages', async () => {
  const page = await open('/notes');
  await see(page, '18 notes');
  await field(page, 'Choose: Add a status page').check();
  await press(page, '3');
  await eventually(() => column(page, 2), ['Write the launch post', 'Write the privacy notice']);
  await field(page, 'Choose: Write the launch post').check();
  await press(page, 'Mark 2 as done');
  await eventually(() => column(page, 4), ['Done', 'Done']);
  deepEqual(
    [(await api('/notes/1')).done, (await api('/notes/9')).done, (await api('/notes/3')).done],
    [true, true, false],
  );

  await press(page, 'Summary');
  await eventually(async () => (await column(page, 2))[0], 'Write the privacy notice');
  await press(page, 'Due');
  await eventually(async () => (await column(page, 3)).slice(0, 2), ['Mar 1', 'Mar 3']);
});

test('follows a delete on another page of the app, down to the number of pages', async () => {
  const page = await open('/notes');
  await see(page, '18 notes');
  await page.getByRole('link', { name: 'Boards' }).click();
  await page.getByRole('link', { name: 'Website launch' }).click();
  await press(page, 'Delete: Compress the hero images');
  await press(page, 'Delete: Fix the footer links');
  await page.getByRole('link', { name: 'All notes' }).click();
  await see(page, '16 notes');
  deepEqual(await page.locator('.pages button').allTextContents(), ['1', '2']);
});
