import { useEntityList } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, note, range } from '../support/app';

const LIST = '/boards/1/notes';
const rows = (ids) => ids.map((id) => note(id));

/** A server that pages `ids` by ten, and a list with its first page. */
async function paged(ids, { newestFirst = false } = {}) {
  const app = createApp();
  const pageOf = (url) => rows(ids.slice(((url.searchParams.get('page') ?? 1) - 1) * 10).slice(0, 10));
  let nextId = 100;
  api.serve(({ request, url }) => {
    if (request.method === 'GET') return pageOf(url);
    if (request.method === 'DELETE') return (ids.splice(ids.indexOf(+url.pathname.split('/').pop()), 1), {});
    ids[newestFirst ? 'unshift' : 'push'](nextId);
    return note(nextId++);
  });
  const list = app.list('notes', { parentId: 1, load: true });
  await settle();
  return {
    app,
    list,
    del: (id) => settle(() => app.client.entity('note', { id, parentId: 1 }).del()),
    create: () => settle(() => app.client.entity('note', { parentId: 1, create: true }).save()),
    async readAll() {
      for (let page = 0; list.hasMore && page < 20; page++) await settle(() => list.more());
      expect(list.hasMore).toBe(false);
      return list.ids.toSorted((a, b) => a - b);
    },
  };
}

it('appends pages until one is empty, and asks for a failed one again', async () => {
  const list = await createApp().notes([1, 2]);
  await settle(() => list.more());
  await api.reply(`GET ${LIST}?page=2`, {}, 500);
  expect([list.ids, list.rejected, list.hasMore]).toEqual([[1, 2], true, true]);
  await settle(() => list.more());
  await api.reply(`GET ${LIST}?page=2`, rows([3]));
  await settle(() => list.more());
  await api.reply(`GET ${LIST}?page=3`, []);
  await settle(() => list.more());
  expect([list.ids, list.rejected, list.hasMore, api.open]).toEqual([[1, 2, 3], false, false, []]);
});

describe.each([false, true])('with the newest first: %s', (newestFirst) => {
  it.each([
    [1, 0], [0, 1], [12, 0], [0, 10], [3, 2], [25, 4],
  ])('shows every row once after %i creates and %i deletes', async (creates, deletes) => {
    const ids = range(1, 35);
    const { create, del, readAll } = await paged(ids, { newestFirst });
    for (let count = 0; count < creates; count++) await create();
    for (const id of range(1, deletes)) await del(id);
    expect(await readAll()).toEqual(ids.toSorted((a, b) => a - b));
  }); // prettier-ignore
});

it.each([
  ['before', true],
  ['after', false],
])('skips no row when a delete shifts a page under way, and answers %s it', async (_, deleteFirst) => {
  const ids = range(1, 25);
  const { app, list, readAll } = await paged(ids);
  const { responder } = api;
  api.serve(undefined);
  await settle(() => (list.more(), app.client.entity('note', { id: 1, parentId: 1 }).del()));
  const [page, del] = [await api.take(`GET ${LIST}?page=2`), await api.take(`DELETE ${LIST}/1`)];
  ids.shift();
  api.serve(responder);
  const replies = [() => del.reply({}), () => page.reply(rows(range(12, 21)))];
  for (const reply of deleteFirst ? replies : replies.reverse()) await reply();
  await settle();
  expect(await readAll()).toEqual(range(2, 25));
});

it('keeps all loaded pages on screen during a refresh, and replaces them in one step', async () => {
  const app = createApp();
  const list = await app.notes([1, 2]);
  await settle(() => list.more());
  await api.reply(`GET ${LIST}?page=2`, rows([3, 4]));
  const seen = new Set();
  const Ids = () => void seen.add(`${useEntityList('notes', { parentId: 1 }).ids}`);
  app.render(<Ids />);
  await settle(() => list.refresh());
  await api.reply(`GET ${LIST}`, rows([0, 1]));
  await api.reply(`GET ${LIST}?page=2`, rows([2, 3]));
  expect([...seen]).toEqual(['1,2,3,4', '0,1,2,3']);
});

it('loads once more for invalidations during a load, and then one next page for two calls of more', async () => {
  const app = createApp();
  const list = app.list('notes', { parentId: 1, load: true });
  await settle(() => (app.client.invalidate('notes'), app.client.invalidate()));
  await api.reply(`GET ${LIST}`, rows([1]));
  await settle(() => (list.more(), list.more()));
  await api.reply(`GET ${LIST}`, rows([2]));
  await api.reply(`GET ${LIST}?page=2`, rows([3]));
  expect([list.ids, api.lines.length, list.loading]).toEqual([[2, 3], 3, false]);
});

describe('after a write', () => {
  async function setUp(listEntry = {}, writerEntry = {}) {
    const app = createApp({ staleTime: Infinity });
    const all = await app.notes([1]);
    const open = app.list('notes', { parentId: 1, query: { done: false }, load: true, ...listEntry });
    app.list('notes', { parentId: 2, query: { done: false }, load: true });
    await api.reply(`GET ${LIST}?done=false`, rows([1]));
    await api.reply('GET /boards/2/notes?done=false', []);
    const one = app.entity('note', { id: 1, parentId: 1, ...writerEntry });
    const save = async () => (
      await settle(() => (one.edit({ done: true }), one.save())),
      api.reply(`PATCH ${LIST}/1`, note(1, { done: true }))
    );
    return { app, all, open, save };
  }

  it("refreshes that parent's filtered lists, and no other", async () => {
    const { app, all, open, save } = await setUp();
    await save();
    expect(api.open).toEqual([`GET ${LIST}?done=false`]);
    await api.reply(`GET ${LIST}?done=false`, []);
    await settle(() => app.client.entity('note', { parentId: 1, create: true }).save());
    await api.reply(`POST ${LIST}`, note(2));
    expect([all.ids, open.ids, api.open]).toEqual([[1, 2], [], [`GET ${LIST}?done=false`]]);
  });

  it('loads a filtered list that was not mounted when it next is', async () => {
    const { app, open, save } = await setUp();
    await settle(open.unmount);
    await save();
    expect(api.open).toEqual([]);
    app.list('notes', { parentId: 1, query: { done: false }, load: true });
    await settle();
    expect(api.open).toEqual([`GET ${LIST}?done=false`]);
  });

  it.each([
    [{ refetchOnWrite: false }, {}],
    [{}, { refetchOnWrite: false }],
  ])('refreshes nothing with %j on the list and %j on the writer', async (list, writer) => {
    await (await setUp(list, writer)).save();
    expect(api.open).toEqual([]);
  });
});

describe('keepPrevious', () => {
  const entry = (q, parentId = 1) => ({ parentId, query: { q }, load: true, keepPrevious: true });
  const shown = (list) => [list.ids, list.previous, list.pending];

  it('shows the last list that loaded, until the new one has', async () => {
    const list = createApp().list('notes', entry('a'));
    await api.reply(`GET ${LIST}?q=a`, rows([1]));
    list.rerender(entry('ab'));
    list.rerender(entry('abc'));
    expect([...shown(list), list.refreshing, list.query]).toEqual([[1], true, false, true, { q: 'abc' }]);
    await api.reply(`GET ${LIST}?q=abc`, rows([2]));
    expect(shown(list)).toEqual([[2], false, false]);
  });

  it("shows neither another parent's list, nor the former one after a failure, nor any without the option", async () => {
    const list = createApp().list('notes', entry('a'));
    await api.reply(`GET ${LIST}?q=a`, rows([1]));
    list.rerender(entry('b'));
    await api.reply(`GET ${LIST}?q=b`, {}, 500);
    expect([...shown(list), list.rejected]).toEqual([[], false, false, true]);
    for (const next of [entry('a', 2), { ...entry('c'), keepPrevious: false }]) {
      list.rerender(entry('a'));
      list.rerender(next);
      expect(shown(list)).toEqual([[], false, true]);
    }
  });
});

it.each([
  ['ends the list', [], [2, 3, 4], []],
  ['has more rows', [5, 6, 7], [2, 3, 4], [5, 6, 7]],
])(
  'finds the row that a delete hid from a page that %s, even if the first try fails',
  async (_, shifted, first, second) => {
    const app = createApp();
    const list = await app.notes([1, 2, 3]);
    await settle(() => (app.client.entity('note', { id: 1, parentId: 1 }).del(), list.more()));
    await api.reply(`GET ${LIST}?page=2`, rows(shifted));
    await api.reply(`DELETE ${LIST}/1`, {});
    await api.reply(`GET ${LIST}`, {}, 500);
    expect([list.rejected, list.hasMore]).toEqual([true, true]);
    await settle(() => list.more());
    await api.reply(`GET ${LIST}`, rows(first));
    await api.reply(`GET ${LIST}?page=2`, rows(second));
    expect([list.ids, list.hasMore]).toEqual([[...first, ...second], second.length > 0]);
  },
);

it.each([
  ['before', true],
  ['after', false],
])(
  'reads on where creates fill a page under way with seen rows, and answer %s it',
  async (_, createsFirst) => {
    const app = createApp();
    const list = await app.notes([3, 2]);
    await settle(() => {
      for (const draftKey of [4, 5])
        app.client.entity('note', { parentId: 1, create: true, draftKey }).save();
      list.more();
    });
    const replies = [
      async () => (await api.reply(`POST ${LIST}`, note(4)), api.reply(`POST ${LIST}`, note(5))),
      () => api.reply(`GET ${LIST}?page=2`, rows([3, 2])),
    ];
    for (const reply of createsFirst ? replies : replies.reverse()) await reply();
    await api.reply(`GET ${LIST}?page=3`, rows([1]));
    expect(list.ids).toEqual([3, 2, 1, 4, 5]);
  },
);
