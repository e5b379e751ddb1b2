// The inspector in the example.
import { deepEqual, equal, match } from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { eventually, field, press, refocus, see, withExample } from './example';

const { open, api } = withExample();
const panel = (page) => page.getByRole('region', { name: 'Reflorp inspector' });
const show = (page, name) => page.getByRole('tab', { name }).click();
const OPEN = 'Open the Reflorp inspector';

test("shows a list's refresh under the save that has caused it", async () => {
  const page = await open('/boards/1');
  await see(page, 'Write the launch post');
  await press(page, OPEN);
  await field(page, 'Search notes').fill('the');
  await see(page, 'search=the');
  await page.getByRole('main').getByRole('checkbox').first().click();
  const caused = panel(page).getByRole('list', { name: /^Caused by PATCH/ });
  match(
    await caused.textContent(),
    /GET \/api\/boards\/1\/notes\?search=the.*The write may have changed this data/,
  );
  await panel(page).locator('summary', { hasText: 'PATCH' }).click();
  await see(page, 'The server has the sent value.');
});

test('shows a conflict, and who reads the note', async () => {
  const page = await open('/boards/1/notes/2');
  await field(page, 'Summary').fill('Mine');
  await api('/notes/2', 'PATCH', { summary: 'Theirs' });
  await refocus(page);
  await press(page, OPEN);
  await show(page, 'Drafts');
  await panel(page)
    .getByRole('row', { name: /summary "Theirs" "Mine" conflict/ })
    .waitFor();
  await show(page, 'Data');
  await panel(page).getByText('Read by NotePage (load)').first().waitFor();
});

test('works by keyboard', async () => {
  const page = await open('/');
  const focused = () =>
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  await page.getByRole('button', { name: OPEN }).press('Enter');
  const seen = [await focused()];
  for (const key of ['ArrowLeft', 'ArrowRight', 'End', 'Home', 'Tab', 'Escape']) {
    await page.keyboard.press(key);
    seen.push(await focused());
  }
  deepEqual(seen, ['Requests', 'Outbox', 'Requests', 'Outbox', 'Requests', 'Simulate a connection', OPEN]);
});

test("leaves the app's styles alone, and takes none from the app", async () => {
  const page = await open('/boards/1/notes/1');
  await see(page, 'All changes saved');
  await press(page, OPEN);
  const stylesIn = (selector) =>
    page
      .locator(selector)
      .evaluateAll((all) =>
        all
          .map((each) =>
            [...getComputedStyle(each)].map((name) => getComputedStyle(each).getPropertyValue(name)).join(),
          )
          .join(),
      );
  const ofTabs = await stylesIn('[role=tab]');
  await page.addStyleTag({ content: 'body div button { letter-spacing: 9px; text-transform: uppercase }' });
  equal(await stylesIn('[role=tab]'), ofTabs);
  const ofApp = await stylesIn('main *');
  await page.locator('[data-reflorp-inspector] style').evaluate((style) => (style.disabled = true));
  equal((await stylesIn('main *')) === ofApp, true);
});

for (const [colorScheme, width] of [
  ['light', 1000],
  ['dark', 375],
]) {
  test(`has no fault of accessibility in ${colorScheme}, ${width} px wide`, async () => {
    const page = await open('/boards/1/notes/1', { colorScheme, viewport: { width, height: 740 } });
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core') });
    await field(page, 'Estimate in hours').fill('two');
    await field(page, 'Summary').fill('Mine');
    const faults = () =>
      page.evaluate(async () =>
        (await window.axe.run('[data-reflorp-inspector]')).violations.map(
          ({ id, nodes }) => `${id}: ${nodes[0].html}`,
        ),
      );
    deepEqual(await faults(), []);
    await press(page, OPEN);
    for (const tab of ['Requests', 'Data', 'Drafts', 'Guesses']) {
      await show(page, tab);
      await panel(page)
        .locator('details')
        .evaluateAll((all) => all.forEach((each) => (each.open = true)));
      await eventually(faults, []);
      equal(await page.getByRole('tabpanel').evaluate((view) => view.scrollWidth <= view.clientWidth), true);
    }
  });
}
