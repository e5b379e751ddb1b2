// What only a real browser shows.
import { deepEqual, equal } from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { eventually, field, press, refocus, see, withExample } from './example';

const { open, api } = withExample();
const urlOf = (id) => `/boards/1/notes/${id}`;
const apiPathOf = (id) => `/notes/${id}`;
const errors = (page) => page.getByRole('alert').allTextContents();
const focused = (page) => page.evaluate(() => document.activeElement.name);

async function openNote(id, options?) {
  const page = await open(urlOf(id), options);
  await see(page, 'All changes saved');
  return page;
}

test('keeps the caret in the middle of a text', async () => {
  const page = await openNote(2);
  await field(page, 'Summary').fill('abcd');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type('X');
  deepEqual(await field(page, 'Summary').evaluate((input) => [input.value, input.selectionStart]), [
    'abXcd',
    3,
  ]);
});

for (const [id, steps, word] of [
  [3, ['ㅎ', '하', '한'], '한'],
  [4, ['に', 'にほ', 'にほん'], '日本'],
]) {
  test(`composes ${word} once and whole while reloads land`, async () => {
    const page = await openNote(id);
    const ime = await page.context().newCDPSession(page);
    await field(page, 'Details').focus();
    for (const [index, text] of steps.entries()) {
      await ime.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
      // The first reload brings the very text that is being composed, and the next ones something else.
      await api(apiPathOf(id), 'PATCH', { details: index ? 'Theirs' : text, estimate: index + 10 });
      await refocus(page);
      await eventually(() => field(page, 'Estimate in hours').inputValue(), `${index + 10}`);
    }
    await ime.send('Input.insertText', { text: word });
    equal(await field(page, 'Details').inputValue(), word);
    await press(page, 'Save');
    await eventually(async () => (await api(apiPathOf(id))).details, word);
  });
}

test('saves 2.03 on Enter and null when cleared, and keeps a lone minus as an error', async () => {
  const page = await openNote(5);
  const estimate = field(page, 'Estimate in hours');
  await estimate.pressSequentially('2.03\n');
  await eventually(async () => (await api(apiPathOf(5))).estimate, 2.03);
  await estimate.clear();
  await estimate.press('Enter');
  await eventually(async () => (await api(apiPathOf(5))).estimate, null);
  await estimate.pressSequentially('-\n');
  await see(page, 'Some fields need to be corrected.');
  deepEqual([await estimate.inputValue(), (await errors(page))[0]], ['-', 'Enter a number.']);
});

for (const [id, timezoneId] of [
  [6, 'Pacific/Honolulu'],
  [8, 'Pacific/Auckland'],
]) {
  test(`saves and shows the same day in ${timezoneId}`, async () => {
    const page = await openNote(id, { timezoneId, locale: 'en-US' });
    await field(page, 'Due on').pressSequentially('0101');
    await see(page, 'Enter a whole date.');
    await page.keyboard.type('2030');
    await press(page, 'Save');
    await eventually(async () => (await api(apiPathOf(id))).dueOn, '2030-01-01');
    await page.reload();
    await eventually(() => field(page, 'Due on').inputValue(), '2030-01-01');
  });
}

test('moves the error and the focus with a row, and is clean when the row is back', async () => {
  const page = await openNote(1);
  await page.route('**/notes/1', (route) =>
    route.fulfill({ status: 422, json: { errors: { 'checklist.1.text': ['Too vague'] } } }),
  );
  await field(page, 'Done').check();
  await press(page, 'Save');
  await eventually(() => focused(page), 'text');
  await field(page, 'Done').evaluate((box) => box.click());
  const row = () =>
    page.evaluate(() => [
      document.activeElement.ariaLabel,
      document.activeElement.value,
      document.activeElement.nextSibling?.textContent,
    ]);
  // A script's click leaves the focus in the input, as a shortcut or a drag would.
  for (const [button, label] of [
    ['Move task 2 down', 'Task 3'],
    ['Move task 3 up', 'Task 2'],
  ]) {
    await field(page, button).evaluate((element) => element.click());
    await eventually(row, [label, 'First draft', 'Too vague']);
  }
  equal(await page.locator('[data-changed]').count(), 0);
  await see(page, 'All changes saved');
});

test("shows a 422's errors, drops only the edited field's, and saves again", async () => {
  const page = await openNote(9);
  const json = {
    errors: { summary: ['<img src=x> is taken'], estimate: ['Too low'], quota: ['is used up'] },
  };
  await page.route('**/notes/9', (route) => route.fulfill({ status: 422, json }), { times: 1 });
  await field(page, 'Details').fill('More');
  await press(page, 'Save');
  await eventually(() => errors(page), ['<img src=x> is taken', 'Too low', 'quota: is used up']);
  await eventually(() => focused(page), 'summary');
  await field(page, 'Estimate in hours').fill('3');
  deepEqual(
    [await errors(page), await page.locator('img').count()],
    [['<img src=x> is taken', 'quota: is used up'], 0],
  );
  await press(page, 'Save');
  await see(page, 'All changes saved');
  deepEqual([await errors(page), (await api(apiPathOf(9))).estimate], [[], 3]);
});

for (const [id, choice, winner] of [
  [10, 'Keep mine', 'Second'],
  [11, 'Take theirs', 'First'],
]) {
  test(`shows the conflict between two tabs, and ends it with "${choice}"`, async () => {
    const [first, second] = [await openNote(id), await openNote(id)];
    await field(second, 'Details').fill('Second');
    await field(first, 'Details').fill('First');
    await press(first, 'Save');
    await eventually(async () => (await api(apiPathOf(id))).details, 'First');
    await press(second, 'Save');
    await eventually(() => second.locator('.conflict dd').allTextContents(), ['Second', 'First']);
    await press(second, choice);
    await see(second, 'All changes saved');
    deepEqual(
      [await field(second, 'Details').inputValue(), (await api(apiPathOf(id))).details, await errors(second)],
      [winner, winner, []],
    );
  });
}

test('has no violation that axe-core finds, also with errors of both kinds', async () => {
  const violations = async (page) => {
    await page.evaluate(axe.source);
    return (await page.evaluate(() => window.axe.run())).violations.map(
      ({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`,
    );
  };
  for (const path of ['/', '/boards/1', '/notes']) {
    const page = await open(path);
    await see(page, /Load more|18 notes/);
    deepEqual(await violations(page), []);
  }
  const page = await openNote(1);
  await field(page, 'Estimate in hours').fill('41');
  await press(page, 'Save');
  await see(page, 'Split up what takes more than 40 hours.');
  deepEqual(await violations(page), []);
  await press(page, 'Add a task');
  await press(page, 'Save');
  await see(page, 'Describe the task, or remove it.');
  deepEqual(await violations(page), []);
});
