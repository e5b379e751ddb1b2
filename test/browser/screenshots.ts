// Takes the example's screenshots, wide and at phone width, into a folder: tsx test/browser/screenshots.ts FOLDER
import { field, press, see, startExample } from './example';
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
  await field(page, 'Details').fill('Keep it under 400 words.');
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
}
await stop();
