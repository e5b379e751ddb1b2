// Two users in the tabs of one browser, with the manual's login recipes as they are printed.
import { deepEqual, doesNotMatch } from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { eventually, field, fill, press, refocus, see } from './example';
import { SESSIONS, add, hasOutbox, lists, logIn, shows, withNotes } from './notes';
import { isStored, stored } from './storage';

const start = withNotes();

/** Gives a tab every reason to load, store and send, and the time for it. No event says that it has done nothing. */
async function tempt(page) {
  // The tab may be in the middle of a reload.
  await eventually(async () => {
    await refocus(page);
    await page.evaluate(() => {
      window.dispatchEvent(new Event('online'));
      document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
    });
  }, undefined);
  await setTimeout(600);
}

async function reloadOffline(server, page, tab) {
  server.offline.add(tab);
  await page.reload();
  await see(page, 'The list has failed');
}

async function queueAndLapse(page, server) {
  await reloadOffline(server, page, 'first');
  await add(page, 'By Ann');
  await hasOutbox(page, ['waiting']);
  server.lapse();
  server.offline.clear();
  await page.evaluate(() => window.dispatchEvent(new Event('online')));
}

async function lapseAndType(page, server) {
  server.lapse();
  await fill(field(page, 'Title'), 'Typed by Ann');
}

for (const [name, session] of Object.entries(SESSIONS)) {
  const reloadsItself = session.recipe && !session.withoutUserChange;

  /** Ann is logged in in two tabs. In the first she logs out, and Bob logs in. */
  async function changeUser(t) {
    const { server, openTab } = await start(t, session);
    const first = await openTab('first');
    await logIn(first, 'Ann');
    const second = await openTab('second');
    await lists(second, ['For Ann']);
    await fill(field(second, 'New note'), 'Draft of Ann');
    await isStored(second, 'drafts', 'Draft of Ann');
    await press(first, 'Log out');
    await lists(first, []);
    await see(first, 'The list has failed');
    await logIn(first, 'Bob');
    await isStored(first, 'cache', 'For Bob');
    return { server, first, second };
  }

  /** In `act`, Ann's login lapses and a write of hers meets a 401. Then Bob logs in from a new tab. */
  async function lapseAndChangeUser(t, query, act) {
    const { server, openTab } = await start(t, session);
    const first = await openTab('first', query);
    await logIn(first, 'Ann');
    await act(first, server);
    await eventually(() => server.refusals > 0, true);
    const second = await openTab('second');
    await see(second, 'The list has failed');
    await logIn(second, 'Bob');
    await tempt(first);
    return { server, first, second };
  }

  describe(`with ${name}`, () => {
    test("stores nothing of the former user's for the next one", async (t) => {
      const { server, first, second } = await changeUser(t);
      await tempt(second);
      if (reloadsItself) await lists(second, ['For Bob']);
      await shows(second, 'New note', '');
      server.offline.add('second');
      await reloadOffline(server, first, 'first');
      await lists(first, ['For Bob']);
      for (const store of ['cache', 'drafts']) doesNotMatch(await stored(first, store), /Ann/);
      doesNotMatch(await first.evaluate(() => JSON.stringify(localStorage)), /Ann/);
    });

    test("sends the next user's waiting write only as that user", async (t) => {
      const { server, first, second } = await changeUser(t);
      await reloadOffline(server, first, 'first');
      await add(first, 'By Bob');
      await tempt(second);
      if (reloadsItself) await eventually(() => server.writes, ['Bob: By Bob']);
      else deepEqual(server.writes, []);
      server.offline.clear();
      await first.reload();
      await eventually(() => server.writes, ['Bob: By Bob']);
      await hasOutbox(first, []);
    });

    test('never sends a write that waits after a 401 as the next user', async (t) => {
      const { server, first, second } = await lapseAndChangeUser(t, '', queueAndLapse);
      await add(second, 'By Bob');
      deepEqual(server.writes, ['Bob: By Bob']);
      // With a shared user, Bob's tab has started as Ann's, so his login has erased her data.
      if (session.recipe) return;
      await logIn(first, 'Ann');
      await eventually(() => server.writes, ['Bob: By Bob', 'Ann: By Ann']);
    });

    test('never autosaves as the next user', async (t) => {
      const { server, first } = await lapseAndChangeUser(t, 'autosave', lapseAndType);
      if (!reloadsItself) {
        await fill(field(first, 'Title'), 'Typed on by Ann');
        await tempt(first);
      }
      deepEqual(server.writes, []);
      if (session.recipe) return;
      await logIn(first, 'Ann');
      await shows(first, 'Title', 'Typed on by Ann');
      await eventually(() => server.notes[0].title.endsWith('by Ann'), true);
      doesNotMatch(server.writes.join(), /Bob/);
    });
  });
}
