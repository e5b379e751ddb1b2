// An API is described in a few lines, with no function.
import { jsonApi, laravel, rails } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { createApp, createStore, note, range } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const ONE = { id: 1, parentId: 1 };
const lines = () => api.lines.map(decodeURIComponent);
const appWith = (own, shared = {}) =>
  createApp({ entities: { board: {}, note: { parent: 'board', ...own } }, ...shared });
const saveSet = (one, path, value) => settle(() => (one.set(path, value), one.save()));

it.each([
  [undefined, 'ids=1&ids=a,b&f[x]=2&k[]=3&k[]=4'],
  [rails(), 'ids[]=1&ids[]=a,b&f[x][]=2&k[]=3&k[]=4'],
  [laravel(), 'ids[]=1&ids[]=a,b&f[x][]=2&k[]=3&k[]=4'],
  [jsonApi(), 'ids=1,a,b&f[x]=2&k[]=3&k[]=4'],
])('spells arrays as the dialect says (%#)', async (dialect, search) => {
  createApp({ dialect }).list('boards', {
    load: true,
    query: { ids: [1, 'a,b'], f: { x: [2] }, 'k[]': [3, 4] },
  });
  await settle();
  expect([lines(), api.lines[0].includes('a%2Cb')]).toEqual([[`GET /boards?${search}`], true]);
});

it('does not repeat an array that a link spells with indexes', async () => {
  const list = createApp({ dialect: laravel() }).list('boards', { load: true, query: { ids: [1] } });
  await api.reply('GET /boards?ids%5B%5D=1', {
    data: [{ id: 1 }],
    links: { next: '/boards?ids[0]=1&page=2' },
  });
  await settle(() => list.more());
  expect(lines()[1]).toBe('GET /boards?ids[0]=1&page=2');
});

describe('a suffix', () => {
  it.each([[{ dialect: { suffix: '.json' } }], [{ getUrl: ({ url }) => url.replace(/(\?|$)/, '.json$1') }]])(
    "ends each path, after an action's name too (%#)",
    async (options) => {
      const { client } = createApp(options);
      await settle(() => {
        client.entity('note', ONE).call(['watchers', 'a/b'], { method: 'delete', query: { x: 1 } });
        client.list('notes', { parentId: 1 }).call('archive');
        client.list('boards', { query: { q: 'a' } }).refresh();
      });
      expect(api.lines).toEqual([
        `DELETE ${URL}/watchers/a%2Fb.json?x=1`,
        `POST ${LIST}/archive.json`,
        'GET /boards.json?q=a',
      ]);
    },
  );

  it("is no part of a Location's id, and an id may end like one", async () => {
    const created = createApp({ dialect: { suffix: '.json' } })
      .client.entity('board', { create: true })
      .save();
    await api.reply('POST /boards.json', undefined, 201, { location: '/boards/7.json' });
    await settle(() => createApp().client.entity('board', { id: 'a.json' }).call('lock'));
    expect([(await created).value.id, api.open]).toEqual([7, ['POST /boards/a.json/lock']]);
  });
});

describe('paging', () => {
  /** A server with 23 rows that gives at most 10 at a time. */
  const serve = (start, wrap = (rows) => rows) =>
    api.serve(({ url: { searchParams } }) => {
      const size = Math.min(10, Number(searchParams.get('per_page') ?? 10));
      return wrap(
        range(1, 23)
          .slice(start(searchParams, size))
          .slice(0, size)
          .map((id) => ({ id })),
      );
    });
  const counted = (boards) => ({ boards, total_count: 23 });
  const BY_OFFSET = [{ offset: 'skip' }, (params) => Number(params.get('skip'))];
  const BY_PAGE = [{ page: 'p' }, (params, size) => (params.get('p') - 1) * size];
  const FROM_0 = [{ page: 'p', first: 0 }, (params, size) => params.get('p') * size];

  describe.each([BY_OFFSET, BY_PAGE, FROM_0])('by %j', (own, start) => {
    it.each([
      [10, undefined, undefined, 3],
      [10, 5, undefined, 5],
      [10, 50, undefined, 3],
      [undefined, 5, undefined, 5],
      [10, 50, counted, 3],
    ])('with the size %s and a query for %s ends in time (%#)', async (size, perPage, wrap, requests) => {
      serve(start, wrap);
      const { client } = createApp({
        dialect: { snakeCase: true, paging: { ...own, limit: 'per_page', size } },
      });
      const list = () => client.list('boards', { query: { perPage } });
      while (list().hasMore) await list().more();
      expect([list().ids, api.lines.length]).toEqual([range(1, 23), requests]);
    });

    it('jumps to a page', async () => {
      serve(start, counted);
      const { client } = createApp({ dialect: { paging: { ...own, limit: 'per_page', size: 10 } } });
      for (const [page, ids] of [
        [3, [21, 22, 23]],
        [2, range(11, 20)],
        [4, []],
      ]) {
        await client.load('boards', { page });
        expect(client.list('boards', { page })).toMatchObject({
          ids,
          pageCount: 3,
          total: 23,
          hasMore: page < 3,
        });
      }
    });
  });

  it.each([
    [{ boards: [], total_count: 7 }, {}],
    [{ boards: [], totalCount: 7 }, {}],
    [{ boards: [], boardsCount: 7 }, {}],
    [{ data: [], meta: { count: 7 } }, {}],
    [[], { 'x-wp-total': '7' }],
  ])('reads the total of %j %j', async (body, headers) => {
    const list = createApp().list('boards', { load: true });
    await api.reply('GET /boards', body, 200, headers);
    expect(list.total).toBe(7);
  });

  it.each([
    [{ paging: { limit: 10, page: 'page' } }, /"paging" names parameters/],
    [{ paging: {} }, /has a page or an offset/],
    [{ paging: { page: 'page', sise: 5 } }, /"sise" of "paging" is no option. Did you mean "size"/],
    [{ arrays: 'commas' }, /"arrays" must be/],
  ])('refuses %j', (dialect, message) => {
    expect(() => createApp({ dialect })).toThrow(message);
  });
});

describe('a list with a page', () => {
  const page = (ids, total, next = null) => ({ data: ids.map((id) => note(id)), total, next });

  it('keeps the previous page on screen, and follows creates and deletes', async () => {
    const app = createApp();
    const entry = { parentId: 1, load: true, keepPrevious: true };
    const list = app.list('notes', { ...entry, page: 1 });
    await api.reply(`GET ${LIST}?page=1`, page([1, 2], 3, '?page=2'));
    list.rerender({ ...entry, page: 2 });
    expect([list.ids, list.previous, list.pageCount]).toEqual([[1, 2], true, 2]);
    await api.reply(`GET ${LIST}?page=2`, page([3], 3));
    await settle(() => (list.more(), app.client.entity('note', { parentId: 1, create: true }).save()));
    await api.reply(`POST ${LIST}`, note(4));
    await api.reply(`GET ${LIST}?page=2`, page([3, 4], 4));
    await settle(() => app.client.evict('note', ONE));
    await api.reply(`GET ${LIST}?page=2`, page([4], 3));
    await settle(() => app.client.entity('note', { id: 4, parentId: 1 }).del());
    await api.reply(`DELETE ${LIST}/4`, {});
    await api.reply(`GET ${LIST}?page=2`, { detail: 'Invalid page.' }, 404);
    expect([list.ids, list.pageCount, list.total, list.rejected, api.open]).toEqual([[], 1, 2, false, []]);
  });

  it('names paging where the server has ignored the number', async () => {
    const list = createApp().list('notes', { parentId: 1, load: true, page: 2 });
    await api.reply(`GET ${LIST}?page=2`, page([1], 9, '?offset=1'));
    expect([list.value, list.reason]).toEqual([null, expect.stringContaining("Set the dialect's paging")]);
  });

  it.each([0, 1.5, '2'])('refuses the page %j', (number) => {
    expect(() => createApp().client.list('boards', { page: number })).toThrow(/whole number from 1/);
  });
});

it('takes a path for another collection of the same records, which counts as filtered', async () => {
  const app = createApp();
  const feed = app.list('notes', { parentId: 1, path: 'by/a b', load: true });
  await api.reply(`GET ${LIST}/by/a%20b`, { data: [note(1)], next: '?page=2' });
  const all = await app.notes([2]);
  await settle(() => app.client.entity('note', { parentId: 1, create: true }).save());
  await api.reply(`POST ${LIST}`, note(3));
  expect([feed.ids, all.ids, app.client.entity('note', ONE).value, api.open]).toEqual([
    [1],
    [2, 3],
    note(1),
    [`GET ${LIST}/by/a%20b`],
  ]);
});

it('sends a fixed query by kind of request, and tells getUrl the built-in one', async () => {
  const getUrl = jest.fn();
  const queries = { single: { context: 'edit' }, del: { force: true }, list: { status: 'any' } };
  const { client } = appWith({ queries }, { getUrl });
  await settle(() => {
    client.entity('note', { ...ONE, query: { include: 'x' } }).refresh();
    client.entity('note', ONE).del();
    client.list('notes', { parentId: 1, query: { status: undefined, f: { a: undefined } } }).refresh();
  });
  const urls = [`${URL}?context=edit&include=x`, `${URL}?force=true`, `${LIST}?status=any`];
  expect(api.lines.map((line) => line.split(' ')[1])).toEqual(urls);
  expect(getUrl.mock.calls.map(([{ url }]) => url)).toEqual(urls);
  expect(getUrl.mock.calls[2][0].query).toStrictEqual({ status: 'any', f: {} });
});

it('puts created and pushed records first, with newestFirst', async () => {
  const app = appWith({ newestFirst: true, optimistic: true });
  const list = await app.notes([2, 1]);
  const draft = app.entity('note', { parentId: 1, create: true });
  await saveSet(draft, 'summary', 'Note 3');
  expect(list.value.map(({ summary }) => summary)).toEqual(['Note 3', 'Note 2', 'Note 1']);
  await api.reply(`POST ${LIST}`, note(3));
  await settle(() => app.client.receive('note', note(4), { parentId: 1 }));
  expect(list.ids).toEqual([4, 3, 2, 1]);
});

it.each([
  [{ updateMethod: 'PUT', updateBody: 'changes' }, 'PUT', { a: 2 }],
  [{ updateBody: 'record' }, 'PATCH', note(1, { a: 2 })],
])('sends what %j says', async (dialect, method, body) => {
  await saveSet(await createApp({ dialect }).note({ a: 1 }), 'a', 2);
  expect((await api.take(`${method} ${URL}`)).body).toEqual(body);
});

describe('a query on a record', () => {
  it('has its own load of the same record, whose keys another load leaves and a PUT leaves out', async () => {
    const app = createApp({ staleTime: Infinity, dialect: { updateMethod: 'PUT' } });
    const plain = await app.note();
    const long = app.entity('note', { ...ONE, load: true, query: { include: 'journals' } });
    await api.reply(`GET ${URL}?include=journals`, note(1, { journals: [1] }));
    await saveSet(long, 'a', 1);
    await api.reply(`GET ${URL}`, note(1));
    expect((await api.reply(`PUT ${URL}`, note(1, { a: 1 }))).body).toEqual(note(1, { a: 1 }));
    await settle(() => app.client.invalidate('note'));
    expect([plain.value, api.open]).toEqual([note(1, { a: 1, journals: [1] }), [`GET ${URL}`]]);
    await api.reply(`GET ${URL}`, note(1));
    await api.reply(`GET ${URL}?include=journals`, {}, 500);
    expect([plain.rejected, long.rejected]).toEqual([false, true]);
  });

  it('makes a singleton a record of its own', async () => {
    const app = createApp({ entities: { stats: { singleton: true } } });
    const [march, april] = [3, 4].map((month) => app.entity('stats', { load: true, query: { month } }));
    await api.reply('GET /stats?month=3', { n: 3 });
    await api.reply('GET /stats?month=4', { n: 4 });
    await settle(
      () => (app.client.receive('stats', { n: 5 }, { query: { month: 4 } }), app.client.invalidate('stats')),
    );
    await saveSet(march, 'n', 0);
    expect([march.value, april.value, api.open]).toEqual([
      { n: 3 }, { n: 5 }, ['GET /stats?month=3', 'GET /stats?month=4', 'PATCH /stats?month=3'],
    ]); // prettier-ignore
  });
});

describe('under snakeCase', () => {
  const dialect = { snakeCase: true };
  const settings = { fontSize: 1, aB3xYz: [{ userId_str: 2 }], font_size: 3, line_height: 4 };

  it('a key goes back as the server spelt it, also from a stored slice', async () => {
    const app = createApp({ dialect });
    await app.note({ ui_settings: settings });
    const store = createStore({ preloadedState: JSON.parse(JSON.stringify(app.store.getState())) });
    await saveSet(createApp({ dialect }, { store }).entity('note', ONE), 'uiSettings.lineHeight', 5);
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ ui_settings: { ...settings, line_height: 5 } });
  });

  it("initialData and pushes teach no spelling, since they may have the app's", async () => {
    const app = createApp({ dialect });
    const one = app.entity('note', { ...ONE, initialData: note(1, { dueOn: 1, ui: { fontSize: 1 } }) });
    await settle(() => (one.edit({ dueOn: 2 }), one.set('ui.a', 1), one.save()));
    await api.reply(`GET ${URL}`, note(1, { due_on: 1, ui: { fontSize: 1 } }));
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ due_on: 2, ui: { fontSize: 1, a: 1 } });
  });

  it('nothing inside a verbatim field is renamed', async () => {
    const one = await appWith({ verbatim: ['uiSettings'] }, { dialect }).note({ ui_settings: settings });
    await saveSet(one, 'uiSettings.newKey', 1);
    const { body } = await api.reply(`PATCH ${URL}`, { errors: { 'ui_settings.line_height': ['No'] } }, 422);
    expect([one.value.uiSettings, body, Object.keys(one.fieldErrors)]).toEqual([
      settings, { ui_settings: { ...settings, newKey: 1 } }, ['uiSettings.line_height'],
    ]); // prettier-ignore
  });
});

it('destroys the nested records that have left, at any depth, in Rails', async () => {
  const tasks = [{ id: 1, steps: [{ id: 5 }] }, { id: 2 }];
  const one = await createApp({ dialect: rails({ nested: ['tasks', 'steps', 'cover'] }) }).note({
    tasks,
    cover: { id: 9 },
  });
  await settle(
    () => (one.edit({ tasks: [{ id: 1, steps: [] }, { label: 'New' }], cover: null }), one.save()),
  );
  expect((await api.take(`PATCH ${URL}`)).body.note).toEqual({
    tasks_attributes: [
      { id: 1, steps_attributes: [{ id: 5, _destroy: true }] },
      { label: 'New' },
      { id: 2, _destroy: true },
    ],
    cover_attributes: { id: 9, _destroy: true },
  });
});

it('names dashes where the server has dropped a key for its spelling', async () => {
  const one = await createApp().note();
  await saveSet(one, 'dueOn', 1);
  await api.reply(`PATCH ${URL}`, note(1, { 'due-on': null }));
  expect([one.draft.reason, one.changes]).toEqual([expect.stringContaining('Set dashes'), { dueOn: 1 }]);
});

it('suggests an option only if it is near', () => {
  expect(() => appWith({ count: 1 })).toThrow(/"count" of "note" is no option\.$/);
  expect(() => appWith({ paht: 1 })).toThrow(/Did you mean "path"/);
});
