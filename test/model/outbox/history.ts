// Plays one history of two tabs, two users of that browser, and Eve, who changes their records from elsewhere.
import { ok } from 'node:assert/strict';
import { pick } from './character';
import { comeToRest, finish } from './ending';
import { EVENTS } from './events';
import { Network } from './network';
import { Server } from './server';
import { Browser, turns } from './tabs';
import { USERS } from './texts';
import { User } from './user';
import { Watcher } from './watcher';

/** The ms that each step takes. */
const STEP_TIME = 5;

/** The product's ids break ties, so a history could not be played again with other ones. */
function seededRandom(seed) {
  return () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
}

function createWorld(character) {
  const watcher = new Watcher(character);
  const server = (watcher.server = new Server(character, watcher));
  const network = new Network(server, watcher);
  const browser = new Browser(character, network, watcher);
  let count = 0;
  const text = (author) => `${author}-${++count}`;
  const world = { character, watcher, server, network, browser, text };
  for (const user of USERS) {
    const fields = () => ({ name: text(user), title: text(user), body: text(user) });
    const { id } = server.add(user, fields());
    for (let note = 0; note < 2; note++) server.add(user, { ...fields(), boardId: id });
  }
  return Object.assign(world, { user: new User(world) });
}

async function play(world, step) {
  const { network, browser, user } = world;
  const { kind, index, pause } = step;
  const tab = pick(browser.tabs, step.tab);
  if (kind in EVENTS) await EVENTS[kind](world, { ...step, tab, request: pick(network.open, index) });
  else if (browser.logins.personAt(tab)) user[kind](tab, step);
  await turns(pick([0, 1, 3, 8, 20, 40], pause));
  if (pause % 4) browser.hear();
  jest.advanceTimersByTime(STEP_TIME);
  browser.storage.remember();
}

export async function playHistory({ character, steps }) {
  jest.setSystemTime(new Date('2030-01-01'));
  const { random } = Math;
  Math.random = seededRandom(character.seed);
  const world = createWorld(character);
  const { browser, watcher } = world;
  try {
    for (let count = 0; count < 2; count++) await browser.open();
    await comeToRest(world, 2);
    if (character.startsOffline) await play(world, { kind: 'outage', index: 1, tab: 0, pause: 0 });
    for (const step of steps) await play(world, step);
    await finish(world);
  } finally {
    for (const tab of browser.tabs) browser.kill(tab);
    await turns(5);
    jest.clearAllTimers();
    Math.random = random;
    // What went wrong first says more than what has followed from it.
    if (watcher.error) ok(false, watcher.error);
  }
}
