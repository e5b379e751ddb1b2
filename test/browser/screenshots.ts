// Takes the example's screenshots, wide and at phone width, into a folder: tsx test/browser/screenshots.ts FOLDER
import { field, press, refocus, see, startExample } from './example';
import { picture, throttle } from './picture';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder for the pictures.');
const { origin, browser, stop } = await startExample();

for (const [size, viewport] of Object.entries({
  wide: { width: 900, height: 640 },
  phone: { width: 375, height: 740 },
})) {
  const page = await browser.newPage({ viewport });
  const take = (name) => page.screenshot({ path: `${folder}/${name}-${size}.png`, fullPage: true });
  for (const [name, path] of Object.entries({ boards: '/', board: '/boards/1' })) {
    await page.goto(origin + path);
    await see(page, 'Load more');
    await take(name);
  }
  await page.getByRole('link', { name: 'Writer' }).first().click();
  await see(page, 'Rename');
  await see(page, 'Write the launch post');
  await take('person');
  await page.goto(`${origin}/notes`);
  await field(page, 'Choose: Add a status page').check();
  await take('table');
  await page.goto(`${origin}/boards/1/notes/1`);
  await field(page, 'Details').fill(`Keep it under ${size === 'wide' ? 400 : 300} words.`);
  await page.request.patch(`${origin}/api/notes/1`, {
    data: { details: `Mention the ${size} layout.` },
  });
  await press(page, 'Save');
  await see(page, 'Take theirs');
  await field(page, 'Estimate in hours').fill('two');
  await take('note');
  await page.goto(`${origin}/boards/1/notes/${size === 'wide' ? 3 : 4}`);
  await field(page, 'Image').setInputFiles(await picture(page, 'hills.png', 1_000_000));
  const speedUp = await throttle(page, 200_000);
  await press(page, 'Save');
  await page.waitForFunction(() => document.querySelector('progress')?.value > 0.3);
  await take('upload');
  await speedUp();
  await see(page, 'Remove image');
  await page.goto(`${origin}/boards/1`);
  await see(page, 'Writer');
  await take('thumbnail');

  await page.context().setOffline(true);
  for (const summary of ['x'.repeat(90), 'Call the printer']) {
    await field(page, 'New note').fill(summary);
    await field(page, 'New note').press('Enter');
    await see(page, `Add note “${summary}”`);
  }
  await take('offline');
  await page.context().setOffline(false);
  await see(page, 'Refused');
  await take('refused');
  await page.getByRole('button', { name: 'Discard', exact: true }).first().click();

  await press(page, 'Open the Reflorp inspector');
  await field(page, 'Search notes').fill('the');
  await see(page, 'search=the');
  await page.getByRole('main').getByRole('checkbox').first().dispatchEvent('click');
  await see(page, 'The write may have changed');
  await page.locator('summary', { hasText: 'PATCH' }).click();
  for (const tab of ['Requests', 'Data', 'Drafts', 'Guesses']) {
    if (tab === 'Drafts') {
      await page.locator('main a[href*="/notes/"]').last().dispatchEvent('click');
      await field(page, 'Summary').fill('My summary');
      await field(page, 'Estimate in hours').fill('two');
      await page.request.patch(`${origin}/api/notes/${page.url().split('/').at(-1)}`, {
        data: { summary: `The ${size} summary` },
      });
      await refocus(page);
      await see(page, 'Take theirs');
    }
    await page.getByRole('tab', { name: tab }).click();
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: `${folder}/inspector-${tab.toLowerCase()}-${colorScheme}-${size}.png` });
    }
  }
}
await stop();
