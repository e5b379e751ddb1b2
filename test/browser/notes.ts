// Runs the app in `notes/`, with a new server and empty storage for each test.
import { deepEqual } from 'node:assert/strict';
import { after, before } from 'node:test';
import { launch } from './browsers';
import { eventually, field, fill, press } from './example';
import { bundleWith } from './notes/bundling';
import { NotesServer } from './notes/server';
import { isStored } from './storage';

const NO_LOGIN = { file: 'no-login.ts' };

export const SESSIONS = {
  'the recipe for a token': { login: 'token', recipe: 'session.ts' },
  'the recipe for a cookie': { login: 'cookie', recipe: 'cookie-session.ts' },
  'a token and no onUserChange': { login: 'token', recipe: 'session.ts', withoutUserChange: true },
  'a cookie and no onUserChange': { login: 'cookie', recipe: 'cookie-session.ts', withoutUserChange: true },
  "a cookie and the tab's own user": { login: 'cookie', file: 'user-in-tab.ts' },
};

/** Starts a browser for a file of tests. Gives the function that starts the app for one test. */
export function withNotes(launchOptions?) {
  const scripts = new Map();
  let browser;
  before(async () => (browser = await launch(launchOptions)));
  after(() => browser.close());

  return async (test, session = NO_LOGIN) => {
    if (!scripts.has(session)) scripts.set(session, await bundleWith(session));
    const server = new NotesServer(scripts.get(session), session.login);
    const origin = await server.start();
    const context = await browser.newContext();
    const errors = [];
    test.after(async () => {
      await context.close();
      server.stop();
      deepEqual(errors, []);
    });

    async function openTab(name, query = '', inContext = context) {
      const page = await inContext.newPage();
      page.setDefaultTimeout(15_000);
      page.on('pageerror', (error) => errors.push(error.message));
      await page.goto(`${origin}/?tab=${name}&${query}`);
      return page;
    }
    return { server, origin, context, openTab };
  };
}

const itemsOf = (page, name) => page.getByRole('list', { name }).locator('li');

export const lists = (page, titles) => eventually(() => itemsOf(page, 'Notes').allTextContents(), titles);
export const shows = (page, label, text) => eventually(() => field(page, label).inputValue(), text);
export const hasOutbox = (page, statuses) =>
  eventually(
    () => itemsOf(page, 'Outbox').evaluateAll((all) => all.map((each) => each.dataset.status)),
    statuses,
  );

export async function logIn(page, user) {
  await press(page, `Log in as ${user}`);
  await itemsOf(page, 'Notes').getByText(`For ${user}`).waitFor();
  await eventually(async () => (await field(page, 'Title').inputValue()) !== '', true);
}

export async function add(page, title) {
  await fill(field(page, 'New note'), title);
  await press(page, 'Add');
  await shows(page, 'New note', '');
}

/** Waits until a page without a login has loaded its notes, and has stored them. */
export async function loaded(page) {
  await lists(page, ['For Ann']);
  await isStored(page, 'cache', 'For Ann');
  await isStored(page, 'cache', 'Shared');
  return page;
}
