import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const DEEP = {
  org: {},
  board: { parent: 'org' },
  note: { parent: 'board' },
  task: { parent: 'note', shallow: true },
  tag: { parent: 'board', parentField: 'boardId' },
  comment: { parent: ['board', 'note'] },
  me: { singleton: true },
  key: { parent: 'me' },
  editor: { parent: 'org', singleton: true },
  person: { plural: 'people', path: 'v2/staff', idField: 'slug' },
};

async function requestsOf(app, action) {
  await settle(() => void Promise.resolve(action(app.client)).catch(() => undefined));
  return api.lines;
}

it.each([
  ['orgs', {}, '/orgs'],
  ['note', { id: 3, parents: { org: 1, board: 2 } }, '/orgs/1/boards/2/notes/3'],
  ['note', { id: 3, parentId: 2, parents: { org: 1 } }, '/orgs/1/boards/2/notes/3'],
  ['notes', {}, '/notes'],
  ['org', { id: 0 }, '/orgs/0'],
  ['org', { id: 'a/b?c#d é' }, '/orgs/a%2Fb%3Fc%23d%20%C3%A9'],
  [
    'orgs',
    { query: { tag: ['a', 'b'], q: 'x&y=z', none: undefined, filter: { on: true } } },
    '/orgs?tag=a&tag=b&q=x%26y%3Dz&filter%5Bon%5D=true',
  ],
  ['tasks', { parentId: 3 }, '/notes/3/tasks'],
  ['task', { id: 4, parentId: 3 }, '/tasks/4'],
  ['tags', { parentId: 2, query: { a: 1 } }, '/tags?a=1&boardId=2'],
  ['tag', { id: 4, parentId: 2 }, '/tags/4'],
  ['comments', { parents: { board: 2 } }, '/boards/2/comments'],
  ['comments', { parents: { board: 2, note: 3 } }, '/boards/2/notes/3/comments'],
  ['me', {}, '/me'],
  ['keys', {}, '/me/keys'],
  ['editor', { parentId: 1 }, '/orgs/1/editor'],
  ['person', { id: 'ada' }, '/v2/staff/ada'],
])('loads %s %j from %s', async (name, entry, url) => {
  const app = createApp({ entities: DEEP, baseUrl: '/api/' });
  expect(await requestsOf(app, (client) => client.load(name, entry))).toEqual([`GET /api${url}`]);
});

it.each(['', '.', '..', NaN, {}])('refuses the id "%s"', async (id) => {
  const { client } = createApp();
  await expect(client.load('board', { id })).rejects.toMatchObject({
    kind: 'invalid',
    message: expect.stringContaining('cannot be an id'),
  });
  await expect(client.load('notes', { parentId: id })).rejects.toMatchObject({ kind: 'invalid' });
  expect(await client.entity('note', { id, parentId: 1 }).del()).toMatchObject({ ok: false });
  expect(api.lines).toEqual([]);
});

it('asks for parents by name where there are several', () => {
  expect(() => createApp({ entities: DEEP }).client.list('comments', { parentId: 1 })).toThrow(
    /replace parentId with parents/,
  );
});

it('tells getUrl of each request, and falls back where it gives nothing', async () => {
  const getUrl = jest.fn(({ flags, query }) => (flags[0] === 'list' ? `/all/${query.page ?? 1}` : undefined));
  const app = createApp({ baseUrl: '/api', getUrl });
  api.serve(({ url, request, body }) =>
    url.pathname.includes('all')
      ? [note(+url.pathname.slice(-1))]
      : note(request.method === 'POST' ? 9 : 1, body),
  );
  await app.client.load('notes', { parentId: 5 });
  await app.client.list('notes', { parentId: 5 }).more();
  const one = app.client.entity('note', { id: 1, parentId: 5 });
  await one.refresh();
  one.edit({ summary: 'x' });
  await one.save();
  await one.del();
  await app.client.entity('note', { parentId: 5, create: true }).save();

  const url = '/api/boards/5/notes';
  expect(api.lines).toEqual([
    'GET /api/all/1',
    'GET /api/all/2',
    `GET ${url}/1`,
    `PATCH ${url}/1`,
    `DELETE ${url}/1`,
    `POST ${url}`,
  ]);
  expect(getUrl.mock.calls.map(([{ flags, id }]) => [...flags, id])).toEqual([
    ['list', false], ['list', false], ['single', 1], ['update', 1], ['del', 1], ['create', false],
  ]); // prettier-ignore
  const board = { entity: 'board', plural: 'boards' };
  expect(getUrl.mock.calls[1][0]).toMatchObject({
    entityConfiguration: { entity: 'note', plural: 'notes', parentEntity: board, parentConfiguration: board },
    parentId: 5,
    parents: { board: 5 },
    query: { page: 2 },
  });
});

it("counts a child's id within its parent, unless it is flat", async () => {
  const { client } = createApp({ entities: DEEP });
  client.receive('note', note(1), { parentId: 1 });
  client.receive('task', note(1), { parentId: 1 });
  expect(client.entity('note', { id: '1', parentId: '1' }).value).toEqual(note(1));
  expect(client.entity('note', { id: 1, parentId: 2 }).value).toBeNull();
  expect(client.entity('task', { id: 1 }).value).toEqual(note(1));
});

it('takes queries with their keys in another order for one list', async () => {
  const app = createApp();
  app.list('boards', { query: { a: 1, b: 2 }, load: true });
  app.list('boards', { query: { b: 2, a: 1 }, load: true });
  await settle();
  expect(api.lines).toEqual(['GET /boards?a=1&b=2']);
});

it('sends the parentField with a create, and moves a record between lists when it changes', async () => {
  const app = createApp({ entities: DEEP });
  const [from, to] = [2, 3].map((parentId) => app.list('tags', { parentId, load: true }));
  await api.reply('GET /tags?boardId=2', []);
  await api.reply('GET /tags?boardId=3', []);
  await settle(() => app.client.entity('tag', { parentId: 2, create: true }).save());
  expect((await api.reply('POST /tags', { id: 7, boardId: 2 })).body).toEqual({ boardId: 2 });
  expect([from.ids, to.ids]).toEqual([[7], []]);

  const tag = app.entity('tag', { id: 7 });
  await settle(() => (tag.edit({ boardId: 3 }), tag.save()));
  await api.reply('PATCH /tags/7', { id: 7, boardId: 3 });
  await api.reply('GET /tags?boardId=2', []);
  await api.reply('GET /tags?boardId=3', { data: [{ id: 7, boardId: 3 }], next: null });
  expect([from.ids, to.ids]).toEqual([[], [7]]);
});

it('loads, saves and deletes a singleton, and uses idField', async () => {
  const app = createApp({ entities: DEEP });
  const me = app.entity('me', { load: true });
  const people = app.list('people', { load: true });
  await api.reply('GET /me', { data: { name: 'Ada' } });
  await api.reply('GET /v2/staff', [{ slug: 'ada' }]);
  await settle(() => (me.edit({ name: 'Eve' }), me.save()));
  await api.reply('PATCH /me', { name: 'Eve', admin: false });
  expect([me.value, people.ids]).toEqual([{ name: 'Eve', admin: false }, ['ada']]);
  await settle(() => me.del());
  await api.reply('DELETE /me', undefined, 204);
  expect(me.deleted).toBe(true);
});

it('calls a custom action, and stores the reply only if it is this record', async () => {
  const one = await createApp().note();
  let result;
  await settle(() => (result = one.call('archive', { body: { why: 'old' } })));
  expect((await api.reply('POST /boards/1/notes/1/archive', note(1, { archived: true }))).body).toEqual({
    why: 'old',
  });
  expect(await result).toEqual({ ok: true, value: note(1, { archived: true }) });
  await settle(() => (result = one.call('copy', { method: 'put' })));
  await api.reply('PUT /boards/1/notes/1/copy', note(2));
  expect(await result).toEqual({ ok: true, value: note(2) });
  expect(one.value).toEqual(note(1, { archived: true }));
});
