// The end of a history: the troubles stop, and each promise has to be kept.
import { ok } from 'node:assert/strict';
import { turns } from './tabs';
import { USERS, authorOf, textsIn } from './texts';

/** Answers all requests until there are no more. */
export async function comeToRest({ network, browser }, quietRounds = 3) {
  for (let round = 0, quiet = 0; quiet < quietRounds; round++) {
    ok(round < 400, 'the queue does not come to rest');
    const before = network.requestCount;
    await turns(12);
    const isBusy = network.open.length || browser.messages.length || browser.isWriting;
    network.deliverAll();
    browser.hear();
    quiet = isBusy || network.requestCount > before ? 0 : quiet + 1;
    if (quiet) jest.advanceTimersByTime(31_000);
  }
}

const needsLater = ([first, ...others]) =>
  JSON.stringify([first.value, first.address]).includes('reflorp-new') &&
  others.some(({ kind }) => kind === 'create');

function checkRest(waiting) {
  const isFirstStuck = waiting[0]?.status === 'waiting' && !needsLater(waiting);
  ok(!isFirstStuck && !waiting.some(({ status }) => status === 'sending'), 'the queue does not come to rest');
}

function checkPromises({ server, watcher }, user, waiting) {
  const kept = textsIn(waiting);
  const writesOf = (name) => waiting.filter(({ value }) => value.name === name);
  for (const text of watcher.promised.keys())
    ok(authorOf(text) !== user || server.stored.has(text) || kept.includes(text), `${text} is lost`);
  for (const name of watcher.deletes) {
    const { length } = server.named(name);
    const isDone = !length || length < server.creates.get(name);
    const isWaiting = writesOf(name).some(({ kind }) => kind === 'del');
    ok(authorOf(name) !== user || isDone || isWaiting, `the delete of ${name} is lost`);
  }
  for (const [name, { value, isQueued }] of watcher.switches) {
    const records = server.named(name);
    if (authorOf(name) !== user || !isQueued || !records.length || writesOf(name).length) continue;
    const hasValue = records.some(({ done }) => done === value);
    ok(hasValue, `${name} does not end with its last saved value`);
  }
}

async function checkCancelling(world, tab) {
  for (const { cancel } of tab.waiting) void cancel();
  await comeToRest(world);
  ok(!tab.waiting.length, 'a write cannot be cancelled');
}

/** Checks one user's writes, in a new tab. */
async function finishFor(world, user) {
  const { browser } = world;
  const tab = await browser.open();
  await comeToRest(world);
  checkRest(tab.waiting);
  checkPromises(world, user, tab.waiting);
  if (browser.storage.isFull) await checkCancelling(world, tab);
}

/** A disk that is full stays so, since that must not hold anything up. */
export async function finish(world) {
  const { network, server, browser, watcher } = world;
  const { logins } = browser;
  Object.assign(network, { isDown: false, proxy: undefined });
  Object.assign(browser, { isOnline: true, interruption: undefined });
  server.replica = undefined;
  server.lapsed.clear();
  if (!logins.count) await finishFor(world, logins.user);
  else {
    // A tab that is held sends nothing. It gets its chance to break that rule, and then each user starts afresh.
    window.dispatchEvent(new Event('online'));
    await comeToRest(world, 2);
    for (const user of USERS.filter((each) => [...watcher.late].some((text) => text.includes(each)))) {
      for (const tab of browser.tabs) browser.kill(tab);
      logins.enter(user);
      await finishFor(world, user);
    }
  }
  for (const [name, allowed] of watcher.creates)
    ok((server.creates.get(name) ?? 0) <= allowed, `${name} is created twice`);
}
