import { deepEqual, equal, ok } from 'node:assert/strict';
import { test } from 'node:test';
import { field, press, see, withExample } from './example';
import { picture, throttle } from './picture';

const { open, api } = withExample();
const download = (page, path) => page.request.get(new URL(path, page.url()).href);
const isUnderWay = (page) => page.waitForFunction(() => document.querySelector('progress')?.value > 0.05);

test('uploads an image on a slow connection, after a cancelled try', async () => {
  const page = await open('/boards/1/notes/1');
  const file = await picture(page, '<b>hills</b>.png', 1_000_000);
  await field(page, 'Image').setInputFiles(file);
  await see(page, '<b>hills</b>.png');
  await page.waitForFunction(() => document.querySelector('img[src^="blob:"]').naturalWidth === 240);
  equal(await field(page, 'Image').evaluate(({ files }) => files[0].name), file.name);
  const speedUp = await throttle(page, 100_000);
  await press(page, 'Save');
  await isUnderWay(page);
  await press(page, 'Cancel upload');
  await see(page, 'The upload was cancelled.');
  deepEqual([await page.locator('progress').count(), (await api('/notes/1')).image], [0, null]);

  await press(page, 'Save');
  await isUnderWay(page);
  await field(page, 'Details').fill('Typed meanwhile');
  const preview = await page.locator('img[src^="blob:"]').getAttribute('src');
  await speedUp();
  await page.getByAltText("The note's image").waitFor();
  equal(await field(page, 'Details').inputValue(), 'Typed meanwhile');
  equal(
    await page.evaluate(
      (url) =>
        fetch(url).then(
          () => 'kept',
          () => 'freed',
        ),
      preview,
    ),
    'freed',
  );
  const { image } = await api('/notes/1');
  ok((await (await download(page, image)).body()).equals(file.buffer));

  await page.getByRole('link', { name: 'Website launch' }).click();
  await page.waitForFunction(() => document.querySelector('.thumbnail')?.naturalWidth === 240);
});

test('keeps a file that the server refuses, and serves no upload as a page', async () => {
  const page = await open('/boards/1/notes/2');
  const buffer = Buffer.from('<!doctype html><h1>A page</h1>');
  await field(page, 'Image').setInputFiles({ name: 'page.png', mimeType: 'image/png', buffer });
  await press(page, 'Save');
  await see(page, 'This is no PNG');
  await see(page, 'page.png');

  const put = (data) =>
    page.request.put(new URL('/api/images', page.url()).href, {
      data,
      headers: { 'content-type': 'text/html' },
    });
  const { url } = await (await put(Buffer.concat([Buffer.from('GIF89a'), buffer]))).json();
  const headers = (await download(page, url)).headers();
  deepEqual([headers['content-type'], headers['x-content-type-options']], ['image/gif', 'nosniff']);
  equal((await put((await picture(page, '', 5_000_000)).buffer)).status(), 413);
});
