import { ReflorpError } from 'reflorp';
import { api, elapse, fakeTime, settle } from './support/api';
import { createApp, createStore, entities, note, range } from './support/app';

const URL = '/boards/1/notes/1';
const ONE = { id: 1, parentId: 1, load: true };
const fire = (target, type) => settle(() => target.dispatchEvent(new Event(type)));
function setVisibility(state) {
  jest.spyOn(document, 'visibilityState', 'get').mockReturnValue(state);
  return fire(document, 'visibilitychange');
}

beforeEach(fakeTime);

describe('sharing and aborting', () => {
  it('shares one request, and aborts it when its last reader has gone', async () => {
    const app = createApp();
    const readers = [app.entity('note', ONE), app.entity('note', { id: '1', parentId: '1', load: true })];
    await settle(readers[0].unmount);
    expect([api.lines, api.exchanges[0].aborted]).toEqual([[`GET ${URL}`], false]);
    await settle(readers[1].unmount);
    expect(api.exchanges[0].aborted).toBe(true);
    const again = app.entity('note', ONE);
    await api.exchanges[0].reply(note(1, { summary: 'aborted' }));
    await api.reply(`GET ${URL}`, note(1));
    expect([again.value, again.rejected]).toEqual([note(1), false]);
  });

  it('aborts neither a write, nor a load that client.load waits for', async () => {
    const app = createApp();
    const one = app.entity('note', ONE);
    await settle(() => (app.client.load('note', ONE), one.edit({ a: 1 }), one.save()));
    await settle(one.unmount);
    expect(api.exchanges.map(({ aborted }) => aborted)).toEqual([false, false]);
  });
});

it('skips data younger than staleTime, and shows older data while it refreshes', async () => {
  const app = createApp({
    staleTime: 1,
    entities: { ...entities, note: { parent: 'board', staleTime: 1000 } },
  });
  await app.note();
  await elapse(999);
  expect(app.entity('note', ONE).loading).toBe(false);
  await elapse(1);
  expect(app.entity('note', { ...ONE, staleTime: 5000 }).loading).toBe(false);
  const late = app.entity('note', ONE);
  await settle();
  expect([late.value, late.refreshing, api.open]).toEqual([note(1), true, [`GET ${URL}`]]);
});

it("does not take a list's row for a fresh record", async () => {
  const app = createApp({ staleTime: Infinity });
  await app.notes([1]);
  expect(app.entity('note', ONE).value).toEqual(note(1));
  await api.take(`GET ${URL}`);
  expect(api.lines).toHaveLength(2);
});

it('polls after each load, pauses in a hidden tab, and stops with the reader', async () => {
  const one = await createApp().note({}, { poll: 1000 });
  await elapse(999);
  expect(api.open).toEqual([]);
  await elapse(5000);
  await api.reply(`GET ${URL}`, {}, 500);
  await elapse(1000);
  await api.reply(`GET ${URL}`, note(1));
  await setVisibility('hidden');
  await elapse(10_000);
  expect(api.open).toEqual([]);
  await setVisibility('visible');
  await api.reply(`GET ${URL}`, note(1));
  await settle(one.unmount);
  await elapse(10_000);
  expect(api.lines).toHaveLength(4);
});

it.each([
  ['refetchOnFocus', 'focus', 'online'],
  ['refetchOnReconnect', 'online', 'focus'],
])('%s reloads stale entries on %s only', async (option, event, other) => {
  await createApp({ [option]: true, staleTime: 1000 }).note();
  await fire(window, event);
  await elapse(1000);
  await fire(window, other);
  expect(api.open).toEqual([]);
  await fire(window, event);
  expect(api.open).toEqual([`GET ${URL}`]);
});

describe('retries', () => {
  it.each([408, 429, 502, 503, 504, 0])('repeats a read twice after %i, with backoff', async (status) => {
    const one = createApp({ retry: undefined }).entity('note', ONE);
    for (const wait of [200, 400, 10_000]) {
      expect(one.pending).toBe(true);
      const exchange = await api.take(`GET ${URL}`);
      await (status ? exchange.reply({}, status) : exchange.drop());
      await elapse(wait - 1);
      expect(api.open).toEqual([]);
      await elapse(1);
    }
    expect([one.rejected, api.lines.length]).toEqual([true, 3]);
  });

  it.each([
    ['seconds', () => '5'],
    ['a date', () => new Date(Date.now() + 5000).toUTCString()],
  ])('honours Retry-After as %s', async (_, header) => {
    createApp({ retry: 1 }).entity('note', ONE);
    await api.reply(`GET ${URL}`, {}, 429, { 'retry-after': header() });
    await elapse(3999);
    expect(api.open).toEqual([]);
    await elapse(1001);
    expect(api.open).toEqual([`GET ${URL}`]);
  });

  it('repeats no other status, no write, and nothing for an hour', async () => {
    const app = createApp({ retry: 2 });
    const one = app.entity('note', ONE);
    await api.reply(`GET ${URL}`, {}, 500);
    await settle(() => (one.refresh(), one.edit({ a: 1 }), one.save()));
    await api.reply(`GET ${URL}`, {}, 503, { 'retry-after': '3600' });
    await api.reply(`PATCH ${URL}`, {}, 503);
    await elapse(100_000);
    expect([api.open, one.failure.status]).toEqual([[], 503]);
  });
});

describe('the client', () => {
  it('rejects a load with a ReflorpError', async () => {
    const loading = createApp()
      .client.load('board', { id: 1 })
      .catch((error) => error);
    await api.reply('GET /boards/1', { detail: 'No' }, 403);
    expect(await loading).toBeInstanceOf(ReflorpError);
    expect(await loading).toMatchObject({
      kind: 'http',
      message: 'No',
      status: 403,
      method: 'GET',
      url: '/boards/1',
      body: { detail: 'No' },
    });
  });

  it.each([
    [
      [],
      [
        '/boards/1',
        '/boards/1/notes',
        '/boards/1/notes/1',
        '/boards/1/notes/10',
        '/boards/1/notes?a=1',
        '/boards/2/notes',
      ],
    ],
    [['note'], ['/boards/1/notes/1', '/boards/1/notes/10']],
    [['note', { id: 1 }], ['/boards/1/notes/1']],
    [['note', { id: '10', parentId: 1 }], ['/boards/1/notes/10']],
    [['notes'], ['/boards/1/notes', '/boards/1/notes?a=1', '/boards/2/notes']],
    [
      ['notes', { parentId: 1 }],
      ['/boards/1/notes', '/boards/1/notes?a=1'],
    ],
    [['notes', { parentId: 1, query: { a: 1 } }], ['/boards/1/notes?a=1']],
  ])('invalidates %j', async (args, urls) => {
    const app = createApp({ staleTime: Infinity });
    api.serve(({ url }) =>
      url.pathname.endsWith('notes') ? { data: [note(5)], next: null } : note(+url.pathname.split('/').pop()),
    );
    app.entity('board', { id: 1, load: true });
    for (const id of [1, 10]) app.entity('note', { ...ONE, id });
    app.entity('note', { id: 5, parentId: 1 });
    for (const entry of [{ parentId: 1 }, { parentId: 2 }, { parentId: 1, query: { a: 1 } }])
      app.list('notes', { ...entry, load: true });
    await settle();
    api.exchanges = [];
    await settle(() => app.client.invalidate(...args));
    expect(api.lines.sort()).toEqual(urls.map((url) => `GET ${url}`));
  });

  it('makes what is not mounted stale', async () => {
    const app = createApp({ staleTime: Infinity });
    await settle((await app.note()).unmount);
    await settle(() => app.client.invalidate('note'));
    expect(api.open).toEqual([]);
    await app.note({ summary: 'New' });
    expect(api.lines).toHaveLength(2);
  });

  it('merges a pushed record, adds a new one to its list, and evicts', async () => {
    const app = createApp();
    const list = await app.notes([1, 2]);
    const { receive, evict } = app.client;
    await settle(
      () => (
        receive('note', { done: true }, { id: 1, parentId: 1 }),
        receive('note', note(3), { parentId: 1 }),
        evict('note', { id: 2, parentId: 1 })
      ),
    );
    expect(list.value).toEqual([note(1, { done: true }), note(3)]);
    expect(() => receive('note', { summary: 'x' }, { parentId: 1 })).toThrow(
      /keys \[summary\], not a note with "id"/,
    );
  });
});

describe('garbage collection', () => {
  const keysOf = (app) => JSON.stringify(app.store.getState()).match(/(?<="key":")[^"]+/g) ?? [];

  /** How many entries the maps that hang off the store hold, whatever they are called. */
  function bookkeeping(node, seen = new Set()) {
    if (typeof node !== 'object' || !node || seen.has(node)) return 0;
    seen.add(node);
    if (node instanceof Map || node instanceof Set) return node.size;
    return Reflect.ownKeys(node).reduce(
      (sum, key) => sum + bookkeeping(Object.getOwnPropertyDescriptor(node, key).value, seen),
      0,
    );
  }

  it('leaves, of 1,000 visited boards, only the dirty draft and its record', async () => {
    const app = createApp({}, { strict: false, store: createStore({ middleware: () => [] }) });
    const baseline = bookkeeping(app.store);
    api.serve(({ url }) =>
      url.pathname.endsWith('notes') ? [note(1), note(2)] : { id: +url.pathname.split('/').pop() },
    );
    const [board, notes] = [app.entity('board', {}), app.list('notes', { parentId: null })];
    for (const id of range(1, 1000)) {
      board.rerender({ id, load: true });
      notes.rerender({ parentId: id, load: true });
      await settle(
        () => id === 500 && app.client.entity('note', { id: 2, parentId: id }).edit({ summary: 'Typed' }),
      );
    }
    await settle(() => (board.unmount(), notes.unmount()));
    await elapse(299_999);
    expect(keysOf(app)).toHaveLength(4001);
    expect(bookkeeping(app.store)).toBeGreaterThan(baseline + 1000);
    await elapse(1);
    expect(keysOf(app)).toEqual(['board:500/note:2', 'board:500/note:2']);
    expect([bookkeeping(app.store), jest.getTimerCount()]).toEqual([baseline, 0]);
  }, 120_000);

  it('keeps what a reader, a list or a pending write holds, and collects it afterwards', async () => {
    const app = createApp({ gcTime: 1000 });
    const list = await app.notes([1, 2, 3]);
    const two = app.entity('note', { id: 2, parentId: 1 });
    await settle(() => (list.refresh(), app.client.entity('note', { id: 3, parentId: 1 }).del()));
    await api.reply('GET /boards/1/notes', [note(4)]);
    await elapse(1000);
    expect([
      list.value,
      two.value,
      keysOf(app).includes('board:1/note:1'),
      keysOf(app).includes('board:1/note:3'),
    ]).toEqual([[note(4)], note(2), false, true]);
    await api.reply('DELETE /boards/1/notes/3', {});
    await settle(() => (list.unmount(), two.unmount()));
    await elapse(1000);
    expect(keysOf(app)).toEqual([]);
  });

  it('keeps everything with a gcTime of Infinity', async () => {
    const app = createApp({ gcTime: Infinity });
    await settle((await app.note()).unmount);
    await elapse(2 ** 32);
    expect(keysOf(app)).toHaveLength(1);
  });
});
