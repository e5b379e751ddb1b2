// What happens around the users. Each event gets the world, and its step with the `tab` and a `request` picked.
import { pick } from './character';
import { turns } from './tabs';
import { USERS, textsIn, valueFor } from './texts';

const HOUR = 3_600_000;

function changeLogin({ browser }, tab, user, resets) {
  if (tab.isDead) return;
  // A tab that has missed the login before would see no change in the id, and only a `reset` could tell it.
  if (!resets) browser.hear();
  browser.logins.change(tab, user, resets);
}

const writesOn = (network) => network.open.filter(({ method }) => method !== 'GET');

/** Ends a tab. What it has on the wire arrives now, or never. */
function kill({ browser, network }, tab, arrives) {
  browser.kill(tab);
  for (const request of network.open.filter((open) => open.tab === tab))
    network[arrives ? 'deliver' : 'fail'](request);
}

async function untilWritten(browser) {
  do await turns(8);
  while (browser.isWriting);
}

/** The texts in a tab's drafts, but for those that the outbox has given back. */
function draftsIn({ user }, tab) {
  const states = [
    ...user.shownIn(tab).map(({ at }) => at()),
    ...user.forms.map(({ entity, entry }) => tab.client.entity(entity, entry)),
  ];
  const waiting = textsIn(tab.waiting);
  return textsIn(states.map(({ changes }) => changes)).filter((text) => !waiting.includes(text));
}

export const EVENTS = {
  process: ({ network }, { request }) => request && network.process(request),
  deliver: ({ network }, { request }) => request && network.deliver(request),
  deliverAll: ({ network }) => network.deliverAll(),
  fail: ({ network }, { request, pause }) =>
    request && network.fail(request, pick(['drop', 'drop', 'portal', 'crash', 'busy', 'refuse'], pause)),
  loseReply({ network }, { request }) {
    if (!request) return;
    network.process(request);
    network.fail(request, 'drop');
  },
  outage({ network, browser }, { index, flag }) {
    network.isDown = !network.isDown;
    browser.isOnline = !network.isDown || index % 3 === 0;
    if (!network.isDown && flag) window.dispatchEvent(new Event('online'));
  },
  cut({ network }) {
    network.isDown = true;
    for (const request of network.open) network.fail(request, 'drop');
  },
  /** The network works for some round trips. Single steps would seldom get a queued write to its end. */
  async flow({ network, browser }, { index }) {
    network.isDown = false;
    browser.isOnline = true;
    window.dispatchEvent(new Event('online'));
    for (let round = 0; round <= index % 6; round++) {
      await untilWritten(browser);
      network.deliverAll();
      browser.hear();
      jest.advanceTimersByTime(100);
    }
  },
  proxy({ network }, { index, pause, flag }) {
    network.proxy = { status: pick([404, 504, 429], index), count: 1 + (pause % 6), passesReads: flag };
  },
  lag({ server }, { index }) {
    if (index % 4) server.lag();
    else server.replica = undefined;
  },

  wait: (_, { index }) => jest.advanceTimersByTime(pick([300, 1000, 4000, 31_000], index)),
  /** With `flag`, the writes on the wire get a 429 first, so that the clock jumps during their pause. */
  async jump({ network, browser, watcher }, { index, flag }) {
    for (const request of flag ? writesOn(network) : []) network.fail(request, 'busy');
    if (flag) await untilWritten(browser);
    watcher.onInterruption();
    jest.setSystemTime(Date.now() + pick([-HOUR, -48 * HOUR, -10_000, HOUR, 48 * HOUR, 10_000], index));
  },
  focus: () => window.dispatchEvent(new Event('visibilitychange')),

  theirEdit({ server, text }, { index, field }) {
    const record = pick([...server.records.values()], index);
    if (record) server.change(record, field, valueFor(field, text('eve')));
  },
  /** Eve makes a record whose row looks just like that of the latest create, which with `flag` never arrives. */
  theirTwin({ network, server, watcher, text }, { flag }) {
    if (flag && network.open.includes(watcher.lastCreate)) network.fail(watcher.lastCreate, 'drop');
    const { user, url, body } = watcher.lastCreate ?? {};
    const boardId = Number(url?.split('/')[2]) || undefined;
    if (!user || (boardId && server.records.get(boardId)?.user !== user)) return;
    server.add(user, { name: body.name, title: body.title, body: text('eve'), boardId, isTwin: true });
  },

  lapse(world, { tab }) {
    const { lapsed } = world.server;
    const { user } = world.browser.logins;
    if (lapsed.delete(user)) return changeLogin(world, tab, user, true);
    if (user) lapsed.add(user);
  },
  /** The other user logs in: now, or at the last moment before the outbox sends a write. */
  logIn(world, { tab, index, flag }) {
    const { browser } = world;
    const run = () =>
      changeLogin(
        world,
        tab,
        USERS.find((user) => user !== (browser.logins.user ?? pick(USERS, index))),
        flag,
      );
    if (index < 7) return run();
    browser.interruption = run;
  },
  logOut: (world, { tab }) => changeLogin(world, tab, null, true),

  die(world, { tab, index, flag }) {
    kill(world, tab, flag);
    return world.browser.open(index % 2 ? tab.session : undefined);
  },
  fill({ browser: { storage } }, { index }) {
    storage.isFull = index % 4 > 0;
  },
  /** The browser dies. IndexedDB has all but the last tenth of a second, and `localStorage` is seconds behind. */
  async crash(world, { index, flag, pause }) {
    const { browser, watcher, character } = world;
    const { tabs, storage } = browser;
    const saved = tabs.flatMap((tab) => [...tab.saved]);
    // A lagging read-back returns an edit to its draft.
    const unsaved = tabs.flatMap((tab) => draftsIn(world, tab));
    jest.advanceTimersByTime(100);
    await untilWritten(browser);
    for (const tab of tabs) kill(world, tab, flag);
    storage.loseLast(index);
    for (const { session } of tabs) await browser.open(pause % 2 ? session : undefined);
    await untilWritten(browser);
    // A full disk cannot note that a draft has ended.
    if (character.fullDisk) return;
    for (const text of browser.tabs.flatMap((tab) => draftsIn(world, tab)))
      watcher.check(!saved.includes(text) || unsaved.includes(text), `the saved ${text} is a draft again`);
  },
};
