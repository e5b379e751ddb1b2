import { combineReducers, legacy_createStore } from 'redux';
import { persistReducer, persistStore } from 'redux-persist';
import autoMergeLevel2 from 'redux-persist/lib/stateReconciler/autoMergeLevel2';
import { createSelectors, reducer } from 'reflorp';
import { z } from 'zod';
import invalidInVersion1 from '../fixtures/slice-version-1-invalid.json';
import version1 from '../fixtures/slice-version-1.json';
import version2 from '../fixtures/slice-version-2.json';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore, entities, note } from '../support/app';
import { takeLogs } from '../support/console';

const URL = '/boards/1/notes/1';
const ONE = { id: 1, parentId: 1 };
const preload = (reflorp, options?) =>
  createApp(options, { store: createStore({ preloadedState: { reflorp } }) });

describe.each([
  ['around the root reducer', (config) => persistReducer(config, combineReducers({ reflorp: reducer }))],
  [
    'merging two levels',
    (config) =>
      persistReducer({ ...config, stateReconciler: autoMergeLevel2 }, combineReducers({ reflorp: reducer })),
  ],
  ['around the slice', (config) => combineReducers({ reflorp: persistReducer(config, reducer) })],
])('redux-persist %s', (_, wrap) => {
  /** A page load. What is stored arrives when `restore` is called. */
  function open(stored?) {
    const page = { stored };
    const storage = {
      getItem: () => new Promise((resolve) => (page.restore = () => settle(() => resolve(page.stored)))),
      setItem: async (_, value) => void (page.stored = value),
    };
    const store = legacy_createStore(wrap({ key: 'app', storage, timeout: 0 }));
    return Object.assign(page, { persistor: persistStore(store), app: createApp({}, { store }) });
  }

  async function leaveHalfTyped() {
    const page = open();
    await page.restore();
    const one = await page.app.note();
    await settle(
      () => (one.edit({ a: 'sent' }), one.save(), one.edit({ summary: 'Half ty' }), one.refresh()),
    );
    await page.persistor.flush();
    one.unmount();
    api.reset();
    return page.stored;
  }

  it('brings a half-typed draft back after the first render, with nothing stuck', async () => {
    const page = open(await leaveHalfTyped());
    const one = page.app.entity('note', { ...ONE, load: true });
    expect(one.pending).toBe(true);
    await page.restore();
    expect([one.changes, one.saving, one.value]).toEqual([{ a: 'sent', summary: 'Half ty' }, false, note(1)]);
    await api.reply(`GET ${URL}`, note(1));
    expect([one.loading, one.dirty, api.lines.length]).toEqual([false, true, 1]);
  });

  it('keeps what was loaded and typed before the stored slice arrived', async () => {
    const page = open(await leaveHalfTyped());
    const one = await page.app.note({ color: 'newer' });
    await settle(() => one.edit({ a: 'newer' }));
    await page.restore();
    expect([one.value.color, one.changes]).toEqual(['newer', { a: 'newer', summary: 'Half ty' }]);
  });

  async function leaveLoaded(load) {
    const page = open();
    await page.restore();
    const state = await load(page.app);
    await page.persistor.flush();
    state.unmount();
    api.reset();
    return page.stored;
  }

  it("keeps a stored record's other fields under a row that has loaded first", async () => {
    const page = open(await leaveLoaded((app) => app.note({ summary: 'Old', details: 'Long', tags: ['a'] })));
    await page.app.notes([1]);
    const one = page.app.entity('note', ONE);
    await page.restore();
    expect(one.state).toMatchObject({ value: note(1, { details: 'Long', tags: ['a'] }), partial: false });

    // The row has shown that the stored copy is out of date, so an array is not sent on top of it.
    await settle(() => (one.set('tags.1', 'b'), one.save()));
    expect(api.lines.at(-1)).toBe(`GET ${URL}`);
  });

  it("keeps a stored record's other fields under a push", async () => {
    const page = open(await leaveLoaded((app) => app.note({ details: 'Long' })));
    await settle(() => page.app.client.receive('note', { summary: 'Pushed' }, ONE));
    await page.restore();
    expect(page.app.client.entity('note', ONE).value).toEqual({ id: 1, summary: 'Pushed', details: 'Long' });
  });

  it('shows a stored list without the row that was deleted before it arrived', async () => {
    const page = open(await leaveLoaded((app) => app.notes([1, 2])));
    await settle(() => page.app.client.evict('note', ONE));
    await page.restore();
    expect(page.app.client.list('notes', { parentId: 1 }).value).toEqual([note(2)]);
  });

  it('has no conflict for what was typed before the stored record arrived', async () => {
    const page = open(await leaveLoaded((app) => app.note()));
    const one = page.app.entity('note', ONE);
    await settle(() => one.edit({ summary: 'Typed' }));
    await page.restore();
    expect(one.changes).toEqual({ summary: 'Typed' });
    expect(one.conflicts).toEqual({});
  });
});

// Users have stored this format. The file never changes, and every release must pass this test.
it('opens a slice of version 1 whole', async () => {
  const { client } = preload(version1, {
    lock: 'etag',
    entities: { ...entities, tag: { parent: 'note', shallow: true }, me: { singleton: true } },
  });
  const [list, one, two] = [
    client.list('notes', { parentId: 1 }),
    client.entity('note', ONE),
    client.entity('note', { id: 2, parentId: 1 }),
  ];
  expect([list.ids, list.total, list.hasMore, list.loading]).toEqual([[1, 2, 4], 10, true, false]);
  expect([one.changes, one.fieldErrors]).toEqual([
    { summary: 'Mine', style: { color: 'blue', bold: true } },
    { summary: { message: 'Taken' } },
  ]);
  expect(one.conflicts).toEqual({ summary: { base: 'Note 1', theirs: 'Theirs', mine: 'Mine' } });
  expect([two.value, two.changes, two.saving]).toEqual([note(2), { done: true }, false]);
  expect(client.entity('note', { id: 3, parentId: 1 }).deleted).toBe(true);
  expect(client.entity('note', { parentId: 1, create: true, draftKey: 'a' }).changes).toEqual({
    summary: 'Unanswered',
  });
  expect([
    client.entity('me').value,
    client.list('tags', { parentId: 1, query: { q: 'a b' } }).value,
  ]).toEqual([{ name: 'Ada' }, [{ id: 'x/y' }]]);
  expect(client.entity('board', { id: 404 }).failure).toMatchObject({ status: 404 });
  await settle(() => (list.more(), one.save()));
  expect(api.lines).toEqual(['GET /boards/1/notes?page=2', `PATCH ${URL}`]);
  expect(api.exchanges[1].headers.get('if-match')).toBe('"2"');
});

it('opens a slice of version 2 whole', async () => {
  const { client } = preload(version2, { staleTime: Infinity });
  const [list, one, two] = [
    client.list('notes', { parentId: 1 }),
    client.entity('note', ONE),
    client.entity('note', { id: 2, parentId: 1 }),
  ];
  expect([list.ids, list.total, one.changes, Object.keys(one.fieldErrors), two.value]).toEqual([
    [1, 2], 10, { summary: 'Ignored' }, ['summary'], note(2, { summary: 'Presumed', assignee: 5 }),
  ]); // prettier-ignore
  await settle(() => list.refresh());
  await api.reply('GET /boards/1/notes', [note(1), note(2)]);
  expect([
    client.list('notes', { parentId: 1 }).value,
    client.entity('note', { id: 2, parentId: 1 }).changes,
  ]).toEqual([[note(1, { style: { color: 'red' }, typing: true }), note(2)], { summary: 'Presumed' }]);
});

it("keeps version 1's schema errors, until their fields are right", async () => {
  const schema = z.object({ summary: z.string().min(3, 'Too short') });
  const draft = preload(invalidInVersion1).entity('note', { parentId: 1, create: true, schema });
  const shown = () => [draft.draft.value.summary, draft.fieldErrors.summary?.message, draft.rejected];
  expect(shown()).toEqual(['A', 'Too short', true]);
  await settle(() => draft.set('summary', 'AB'));
  expect(shown()).toEqual(['AB', 'Too short', true]);
  await settle(() => draft.set('summary', 'ABC'));
  expect(shown()).toEqual(['ABC', undefined, false]);
});

it('takes what version 1 had invalidated as stale, and no other', async () => {
  const records = [
    { key: 'board:1', value: { id: 1 }, loadedAt: 0 },
    { key: 'board:2', value: { id: 2 }, loadedAt: 5 },
  ];
  const app = preload({ ...version1, records: [records], lists: [] }, { staleTime: Infinity });
  for (const id of [1, 2]) app.entity('board', { id, load: true });
  await settle();
  expect(api.lines).toEqual(['GET /boards/1']);
});

it.each([
  [{ version: 3, records: {} }, /has version 3, and this release reads versions 1 and 2/],
  ['text', /has version undefined/],
  [null, /has version undefined/],
  [{ version: 1 }, /is damaged/],
  [
    { ...version1, lists: [[{ key: 'board:1/note?', paging: { ids: [99], pages: [] } }]] },
    /damaged in "lists"/,
  ],
  [{ ...version1, drafts: [[{ key: 'board:1/note:1', edits: [{ path: 5 }] }]] }, /damaged in "drafts"/],
])('reports a slice that it cannot read, and runs (%#)', async (stored, message) => {
  const app = preload(stored);
  expect(takeLogs()).toEqual([expect.stringMatching(message)]);
  const [list, one] = [await app.notes([1]), await app.note()];
  await settle(() => one.edit({ summary: 'Typed' }));
  expect([list.value, one.changes.summary]).toEqual([[note(1)], 'Typed']);
});

it('keeps the drafts of a slice whose records are damaged', () => {
  const { client } = preload({ ...version1, records: 7 });
  expect([client.entity('note', ONE).changes.summary, takeLogs().length]).toEqual(['Mine', 1]);
});

it('collects restored data that nothing uses', async () => {
  fakeTime();
  const app = preload(version1, { gcTime: 1000 });
  app.entity('board', { id: 1 });
  await elapse(300_000);
  expect(JSON.stringify(app.store.getState().reflorp.records).match(/(?<="key":")[^"]+/g)).toEqual([
    'board:1/note:1',
    'board:1/note:2',
  ]);
});

it('has only JSON in its actions, and lets time travel replay them', async () => {
  const actions = [];
  const root = (state, action) =>
    action.type === 'jump' ? action.to : { reflorp: reducer(state?.reflorp, action) };
  const app = createApp(
    {},
    {
      store: createStore({
        reducer: root,
        middleware: () => [() => (next) => (action) => (actions.push(action), next(action))],
      }),
    },
  );
  const one = await app.note();
  const loaded = app.store.getState();
  await settle(() => (one.edit({ summary: 'New' }), one.save()));
  await api.reply(`PATCH ${URL}`, {});
  expect(actions.map(({ type }) => type)).toEqual([
    'reflorp/loaded',
    'reflorp/edited',
    'reflorp/writeStarted',
    'reflorp/writeConfirmed',
  ]);
  expect(JSON.parse(JSON.stringify(actions)).reduce(root, undefined)).toEqual(app.store.getState());
  expect(one.value.summary).toBe('New');
  await settle(() => app.store.dispatch({ type: 'jump', to: loaded }));
  expect(one.value.summary).toBe('Note 1');
});

it('selects from a stored slice before any action has opened it', () => {
  expect(
    createSelectors({ entities }).selectEntity({ reflorp: version1 }, 'note', { id: 2, parentId: 1 }),
  ).toEqual(note(2));
});
