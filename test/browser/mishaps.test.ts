// A slow tab, a localStorage without room, and a browser that is killed just after a save.
import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { kill, onlyChromium, profileFor } from './browsers';
import { eventually, field, fill, press, see } from './example';
import { loaded, shows, withNotes } from './notes';
import { fillLocalStorage, isStored, stored, typeAndReload } from './storage';

const start = withNotes();

test('leaves a draft in its tab when two tabs reload together, and that tab is slower', async (t) => {
  const { server, openTab } = await start(t);
  const slow = await loaded(await openTab('slow'));
  const fast = await loaded(await openTab('fast'));
  await fill(field(slow, 'Title'), 'Mine');
  await isStored(slow, 'drafts', 'Mine');

  const held = server.holdScript('slow');
  const reloaded = slow.reload();
  const release = await held;
  await fast.reload();
  // Once it has stored a draft of its own, the fast tab has looked for those of closed tabs.
  await shows(fast, 'Title', 'Shared');
  await fill(field(fast, 'New note'), 'Other');
  await isStored(fast, 'drafts', 'Other');
  release();
  await reloaded;
  await shows(slow, 'Title', 'Mine');
  await shows(fast, 'Title', 'Shared');
});

test('keeps the last keystroke when localStorage is full, or says that it cannot', async (t) => {
  const { openTab } = await start(t);
  const page = await loaded(await openTab('only'));
  await fillLocalStorage(page);
  await typeAndReload(page, 'Title', 'Last keystroke');
  const isReported = await page.evaluate(() => window.name.startsWith('onError'));
  if (!isReported) await shows(page, 'Title', 'Last keystroke');
});

test(
  'has the saved value, and no draft, when the browser is killed after a save',
  onlyChromium,
  async (t) => {
    const { server, openTab } = await start(t);
    const startBrowser = profileFor(t);
    let context = await startBrowser();
    let page = await loaded(await openTab('only', '', context));
    // Chromium writes localStorage when it closes, and otherwise seconds late. So the disk has the copies from before the save.
    await fill(field(page, 'Title'), 'Half');
    await isStored(page, 'drafts', 'Half');
    await context.close();

    context = await startBrowser();
    page = await openTab('only', '', context);
    await shows(page, 'Title', 'Half');
    await fill(field(page, 'Title'), 'Saved');
    await press(page, 'Save');
    await isStored(page, 'cache', 'Saved');
    await eventually(() => stored(page, 'drafts'), '[]');
    await kill(context);

    server.offline.add('only');
    page = await openTab('only', '', await startBrowser());
    await see(page, 'The list has failed');
    await fill(field(page, 'New note'), 'Other');
    await isStored(page, 'drafts', 'Other');
    await shows(page, 'Title', 'Saved');
    equal(await page.locator('output').textContent(), 'clean');
  },
);
