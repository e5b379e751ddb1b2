// Replies that mislead: a proxy's, a replica's, and a list that shows too little.
import { HttpResponse } from 'msw';
import { LIST, ONE } from '../persist/tabs';
import { api, settle } from '../support/api';
import { note } from '../support/app';
import {
  backend,
  drain,
  goOffline,
  goOnline,
  noReply,
  openBoard,
  run,
  save,
  silence,
  status,
} from './backend';

const KEYED = { outbox: { idempotencyHeader: 'Idempotency-Key' } };
const sentKeys = () =>
  api.exchanges
    .filter(({ line }) => line === `POST ${LIST}`)
    .map(({ request }) => request.headers.get('idempotency-key'));
const count = (line) => api.lines.filter((each) => each === line).length;

async function offline(work, options?) {
  const tab = await openBoard(options);
  goOffline();
  await work(tab);
  return tab;
}

describe('a create without a reply, in a list that shows only summaries', () => {
  async function lost(onServer) {
    const tab = await openBoard();
    backend.on(
      `POST ${LIST}`,
      () => (backend.notes.push({ id: 50, summary: 'Plan', ...onServer }), noReply()),
    );
    backend.on(`GET ${LIST}`, () => backend.notes.map(({ id, summary }) => ({ id, summary })), 9);
    await save(tab.fresh(), { summary: 'Plan', details: 'Mine' });
    await drain(2000);
    return tab;
  }

  it.each([
    ["a colleague's record", { details: 'Theirs' }],
    ['a record that does not show the typed field', {}],
  ])('is not taken for %s', async (_, onServer) => {
    expect((await lost(onServer)).waiting()).toMatchObject([
      { status: 'unknown', value: { details: 'Mine' } },
    ]);
  });

  it('is found once the whole record matches', async () => {
    const tab = await lost({ details: 'Mine' });
    expect([tab.waiting(), count(`POST ${LIST}`)]).toEqual([[], 1]);
  });
});

describe('an idempotency key', () => {
  it.each([
    ['stays after a 504', 504, false, {}, true],
    ['stays after a 504 and a reload', 504, true, {}, true],
    ['is new for another body', 504, false, { summary: 'Other' }, false],
    ['is new after a refusal', 422, false, {}, false],
  ])('%s', async (_, code, reloads, fields, isSame) => {
    let tab = await openBoard(KEYED);
    backend.on(`POST ${LIST}`, status(code));
    await save(tab.fresh(), { summary: 'New' });
    await drain(400);
    if (reloads) tab = await tab.reload();
    await save(tab.fresh(), fields);
    await save(tab.fresh(), { summary: 'New' });
    const [first, second, third] = sentKeys();
    expect([first === second, [first, second].includes(third)]).toEqual([isSame, false]);
  });

  it('stays in a tab that has no user', async () => {
    const tab = await openBoard({ ...KEYED, user: null });
    backend.loseReply(`POST ${LIST}`);
    await save(tab.fresh(), { summary: 'New' });
    await save(tab.fresh());
    const [first, second] = sentKeys();
    expect([first, second]).toEqual([expect.stringMatching(/^"[\da-f]{32}"$/), first]);
  });

  it('is made without crypto', async () => {
    const tab = await openBoard(KEYED);
    const { crypto } = globalThis;
    const descriptor = Object.getOwnPropertyDescriptor(globalThis, 'crypto');
    // msw needs `crypto` itself, so it is back before the request is handled.
    const get = () => (/idempotency/.test(new Error().stack.split('\n')[2]) ? undefined : crypto);
    Object.defineProperty(globalThis, 'crypto', { configurable: true, get });
    const getRandomValues = jest.spyOn(crypto, 'getRandomValues');
    try {
      await save(tab.fresh(), { summary: 'New' });
    } finally {
      Object.defineProperty(globalThis, 'crypto', descriptor);
    }
    expect([sentKeys(), getRandomValues.mock.calls]).toEqual([
      [expect.stringMatching(/^"[\da-f]{32}"$/)],
      [],
    ]);
  });
});

describe("a proxy's 404", () => {
  const WRITES = [
    ['delete', (tab) => run(tab.at(1).del), ['Note 2']],
    ['update', (tab) => save(tab.at(1), { summary: 'Mine' }), ['Mine', 'Note 2']],
    ['create', (tab) => save(tab.fresh(), { summary: 'New' }), ['Note 1', 'Note 2', 'New']],
  ];
  it.each(
    WRITES.flatMap((row) => ['404 page not found', null].map((text) => [row[0], text, row[1], row[2]])),
  )('leaves a queued %s waiting (body: %s)', async (_, text, write, summaries) => {
    const tab = await offline(write);
    backend.on('*', () => new HttpResponse(text, { status: 404 }), Infinity);
    await goOnline();
    for (let round = 0; round < 7; round++) await drain(30_000);
    expect(tab.statuses()).toEqual(['waiting']);
    backend.overrides = [];
    await drain(30_000);
    expect([tab.waiting(), backend.notes.map(({ summary }) => summary)]).toEqual([[], summaries]);
  });

  it("is the server's own if the list can be read", async () => {
    const tab = await offline((each) => run(each.at(1).del));
    backend.notes.shift();
    for (const method of ['GET', 'DELETE'])
      backend.on(`${method} ${ONE}`, () => new HttpResponse(null, { status: 404 }), 9);
    await goOnline();
    await drain(2000);
    expect(tab.waiting()).toEqual([]);
  });
});

describe('a read that lags', () => {
  it('does not pass for the end of "on", then "off"', async () => {
    backend.notes[0].done = false;
    const tab = await offline(async (each) => {
      await save(each.at(1), { done: true });
      await save(each.at(1), { done: false });
    });
    backend.on(`GET ${ONE}`, () => note(1, { done: false }), 2);
    await goOnline();
    expect([backend.notes[0].done, tab.at(1).value.done, tab.waiting()]).toEqual([false, false, []]);
  });

  it('does not do so either if "on" was saved online', async () => {
    backend.notes[0].done = false;
    const tab = await openBoard();
    await save(tab.at(1), { done: true });
    goOffline();
    await save(tab.at(1), { done: false });
    backend.on(`GET ${ONE}`, () => note(1, { done: false }));
    await goOnline();
    expect([backend.notes[0].done, tab.waiting()]).toEqual([false, []]);
  });

  it('is no conflict', async () => {
    const tab = await offline(async (each) => {
      for (const summary of ['A', 'B']) await save(each.at(1), { summary });
    });
    backend.on(`GET ${ONE}`, () => note(1), 2);
    await goOnline();
    await drain(1000);
    expect([backend.notes[0].summary, tab.waiting()]).toEqual(['B', []]);
  });

  it.each([
    ['update', (state) => save(state, { summary: 'Newer' }), [{ id: 11, summary: 'Newer' }]],
    ['delete', (state) => run(state.del), []],
  ])('does not end the %s of a new record', async (_, write, added) => {
    const tab = await openBoard();
    const { value } = await save(tab.fresh(), { summary: 'New' });
    goOffline();
    await write(tab.at(value.id));
    backend.on(`GET ${LIST}/11`, status(404));
    await goOnline();
    await drain(1000);
    expect([backend.notes.slice(2), tab.waiting()]).toEqual([added, []]);
  });
});

it.each([
  ['is done if the list lacks the row', true, []],
  ['is given back if the row is still there', false, ['refused']],
])('a delete without a reply, whose record then answers 403, %s', async (_, arrives, statuses) => {
  const tab = await openBoard();
  backend.on(`DELETE ${ONE}`, (handle) => (arrives && handle(), noReply()));
  backend.on(`GET ${ONE}`, status(403), 9);
  await run(tab.at(1).del);
  await drain(2000);
  expect(tab.statuses()).toEqual(statuses);
});

it('does not take an older read for the end of an outage', async () => {
  const tab = await openBoard();
  backend.on(`GET ${ONE}`, silence);
  tab.note();
  await drain();
  goOffline({ isHidden: true });
  await save(tab.at(2), { summary: 'Finds the outage' });
  const before = api.lines.length;
  await api.reply(`GET ${ONE}`, note(1));
  await drain();
  expect(api.lines.slice(before)).toEqual([]);
});

describe('a pause', () => {
  it.each([
    ['an update', `PATCH ${ONE}`, (tab) => save(tab.at(1), { summary: 'Mine' })],
    ['the read before it', `GET ${ONE}`, (tab) => save(tab.at(1), { summary: 'Mine' })],
    ['a delete', `DELETE ${ONE}`, (tab) => run(tab.at(1).del)],
    ['a create', `POST ${LIST}`, (tab) => save(tab.fresh(), { summary: 'New' })],
  ])('lasts as long as a 429 to %s asks, even if the clock is set back', async (_, line, write) => {
    const tab = await offline(write);
    backend.on(line, status(429, {}, { 'retry-after': '20' }));
    await goOnline();
    const before = count(line);
    jest.setSystemTime(Date.now() - 3_600_000);
    await settle(() => window.dispatchEvent(new Event('online')));
    await drain(19_000);
    expect([count(line) - before, tab.statuses()]).toEqual([0, ['waiting']]);
    await drain(1000);
    expect(tab.waiting()).toEqual([]);
  });
});
