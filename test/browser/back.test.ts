// Pages that return from the back/forward cache.
import { deepEqual } from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, field, fill, press, see } from './example';
import { SESSIONS, add, hasOutbox, lists, logIn, shows, withNotes } from './notes';
import { isStored } from './storage';

const start = withNotes({ ignoreDefaultArgs: ['--disable-back-forward-cache'] });

async function type(page, text) {
  await fill(field(page, 'Title'), text);
  await isStored(page, 'drafts', text);
}

/** Goes back, and gives the first frame that the page shows. */
async function goBack(page, server) {
  await page.evaluate(() => void setTimeout(() => history.back()));
  await eventually(() => Boolean(server.returned), true);
  return server.returned;
}

for (const [what, plugins, prepare, texts] of [
  ['no plugin', 'none', () => {}, ['For Ann', 'Shared']],
  ['persist', 'persist', () => {}, ['For Ann', 'Shared']],
  ['a draft', 'persist', (page) => type(page, 'Half'), ['For Ann', 'Half']],
  [
    'a write that the outbox has sent',
    'persist,outbox',
    async (page) => {
      await add(page, 'Sent');
      await isStored(page, 'cache', 'Sent');
    },
    ['For Ann', 'Sent', 'Shared'],
  ],
  [
    'a waiting write',
    'persist,outbox',
    async (page, server) => {
      server.offline.add('only');
      await page.reload();
      await see(page, 'The list has failed');
      await add(page, 'Waits');
      await hasOutbox(page, ['waiting']);
    },
    ['For Ann', 'Waits', 'Shared', 'Discard'],
  ],
]) {
  test(`a page with ${what} returns from the cache`, async (t) => {
    const { server, origin, openTab } = await start(t);
    const page = await openTab('only', `plugins=${plugins}`);
    await lists(page, ['For Ann']);
    await shows(page, 'Title', 'Shared');
    if (plugins !== 'none') await isStored(page, 'cache', 'For Ann');
    await prepare(page, server);
    await page.goto(`${origin}/elsewhere`);
    deepEqual(await goBack(page, server), { isCached: true, texts });
  });
}

for (const [name, session] of Object.entries(SESSIONS)) {
  // With `onUserChange` the page is replaced at once. The harder case is the page that stays.
  if (session.recipe && !session.withoutUserChange) continue;

  test(`with ${name}, a cached page is empty after a logout on another page`, async (t) => {
    const { server, origin, openTab } = await start(t, session);
    const page = await openTab('only');
    await logIn(page, 'Ann');
    await isStored(page, 'cache', 'For Ann');
    await type(page, 'Draft of Ann');
    await page.goto(`${origin}/?tab=later`);
    await lists(page, ['For Ann']);
    await press(page, 'Log out');
    await see(page, 'The list has failed');
    server.offline.add('only');
    deepEqual(await goBack(page, server), { isCached: true, texts: [] });
  });
}
