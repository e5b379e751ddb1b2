// Rails, Django REST framework, Laravel, FastAPI and json-server, by their recorded replies.
import { djangoRest, jsonServer, laravel, rails } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { createApp, range } from '../support/app';
import { takeLogs } from '../support/console';
import { ORIGIN, recorded, replay } from './recorded';

const skipAndLimit = {
  trailingSlash: true,
  readList: ({ body }, { query }) => ({
    records: body,
    next: body.length < 10 ? null : { skip: (query.skip ?? 0) + 10, limit: 10 },
  }),
};
const create = (server, dialect?, options = {}) =>
  createApp({ baseUrl: server === 'laravel' ? `${ORIGIN}/api` : ORIGIN, dialect, ...options });
const lastLine = async () => (await settle(), api.lines.at(-1));

async function page(list, server, names) {
  for (const [index, name] of names.entries()) {
    expect(list.hasMore).toBe(true);
    if (index) await settle(() => list.more());
    await replay(server, name);
  }
}

describe('lists', () => {
  const THREE = ['list first page', 'list second page', 'list last page'];

  it.each([
    ['rails', 'no dialect', undefined, [...THREE, 'list past the end'], null],
    ['rails', 'rails()', rails(), [...THREE, 'list past the end'], null],
    ['drf', 'a slash alone', { trailingSlash: true }, THREE, 25],
    ['drf', 'djangoRest()', djangoRest(), THREE, 25],
    ['laravel', 'no dialect', undefined, THREE, 25],
    ['laravel', 'laravel()', laravel(), THREE, 25],
    ['fastapi', "an app's own dialect", skipAndLimit, THREE, null],
    ['jsonServer', 'jsonServer()', jsonServer(), THREE, 25],
  ])('pages %s to the end with %s', async (server, _, dialect, names, total) => {
    const list = create(server, dialect).list('notes', { parentId: 1, load: true });
    await page(list, server, names);
    expect([list.ids, list.hasMore, list.total, list.rejected]).toEqual([range(1, 25), false, total, false]);
  });

  it("follows Django's cursors and offsets", async () => {
    const app = create('drf', djangoRest(), {
      entities: { a: { path: 'cursor-notes' }, b: { path: 'offset-notes' } },
    });
    const cursor = app.list('as', { load: true });
    await page(cursor, 'drf', ['cursor first page', 'cursor second page', 'cursor last page']);
    const offset = app.list('bs', { load: true });
    await replay('drf', 'offset first page');
    await settle(() => offset.more());
    await replay('drf', 'offset last page', 'GET /offset-notes/?limit=10&offset=10');
    expect([cursor.hasMore, cursor.total, cursor.ids.slice(0, 25), offset.hasMore]).toEqual([
      false,
      null,
      range(1, 25),
      false,
    ]);
  });

  it.each([undefined, laravel()])("follows Laravel's bare paginator and its cursors", async (dialect) => {
    const app = create('laravel', dialect, {
      entities: { a: { path: 'raw-notes' }, b: { path: 'cursor-notes' } },
    });
    const [raw, cursor] = [app.list('as', { load: true }), app.list('bs', { load: true })];
    await replay('laravel', 'paginator without a resource, first page');
    await replay('laravel', 'cursor first page');
    await settle(() => (raw.more(), cursor.more()));
    await replay('laravel', 'paginator without a resource, last page', 'GET /api/raw-notes?page=2');
    expect([raw.hasMore, api.open]).toEqual([false, [expect.stringMatching(/cursor-notes\?cursor=\w+/)]]);
  });

  it.each([
    ['rails', undefined, 'boards', 'unpaged list', 'unpaged list ignores ?page'],
    ['laravel', undefined, 'boards', 'unpaged list', 'unpaged list ignores ?page'],
    ['fastapi', { trailingSlash: true }, 'notes', 'list first page', 'list ignores ?page'],
    ['jsonServer', undefined, 'notes', 'list without _page is the whole list', 'list ignores ?page'],
  ])('ends, with a warning, where %s ignores ?page', async (server, dialect, name, ...names) => {
    const list = create(server, dialect).list(name, { ...(name === 'notes' && { parentId: 1 }), load: true });
    await page(list, server, names);
    expect([new Set(list.ids).size, list.hasMore]).toEqual([list.ids.length, false]);
    expect(takeLogs()).toEqual([expect.stringContaining('ignores that ?page')]);
  });

  it("takes Django's 404 for a later page as the end, but not for the first", async () => {
    const list = create('drf', { trailingSlash: true }).list('boards', { load: true });
    await replay('drf', 'one-page list asked for page 2', 'GET /boards/');
    expect(list.reason).toBe('Invalid page.');
    await settle(() => list.refresh());
    await api.reply('GET /boards/', [{ id: 1 }]);
    await settle(() => list.more());
    await replay('drf', 'one-page list asked for page 2');
    expect([list.ids, list.hasMore, list.rejected]).toEqual([[1], false, false]);
    expect(takeLogs()).toEqual([expect.stringContaining("dialect's paging")]);
  });

  it("keeps the filter that Laravel's link drops", async () => {
    const list = create('laravel', laravel()).list('notes', { parentId: 1, query: { done: 1 }, load: true });
    await replay('laravel', 'list first page', 'GET /api/boards/1/notes?done=1');
    await settle(() => list.more());
    expect(api.open).toEqual(['GET /api/boards/1/notes?page=2&done=1']);
  });
});

describe.each([
  ['rails', undefined],
  ['rails', rails()],
  ['drf', djangoRest()],
  ['laravel', undefined],
  ['laravel', laravel()],
  ['fastapi', undefined],
  ['jsonServer', jsonServer()],
])('a record on %s (%#)', (server, dialect) => {
  const options =
    server === 'jsonServer'
      ? { entities: { board: {}, note: { parent: 'board', parentField: 'boardId' } } }
      : {};
  const mount = (entry) => create(server, dialect, options).entity('note', { parentId: 1, ...entry });

  it('loads', async () => {
    const one = mount({ id: 1, load: true });
    await replay(server, 'single');
    expect(one.value).toMatchObject({ id: 1, summary: expect.any(String) });
  });

  it('is updated', async () => {
    const one = mount({ id: 2 });
    await settle(() => (one.edit({ summary: 'Changed' }), one.save()));
    await replay(server, 'patch one field');
    expect([one.value, one.dirty]).toMatchObject([{ id: 2, summary: 'Changed' }, false]);
  });

  it('is created', async () => {
    const onCreate = jest.fn();
    const one = mount({ create: true, onCreate });
    await settle(() => (one.edit({ summary: 'New' }), one.save()));
    await replay(server, 'create', await lastLine());
    expect(onCreate.mock.calls[0][0].value).toMatchObject({ id: expect.any(Number), summary: 'New' });
  });

  it('is deleted', async () => {
    const one = mount({ id: 5 });
    await settle(() => one.del());
    await replay(server, 'delete');
    expect(one.deleted).toBe(true);
  });
});

describe('refusals', () => {
  async function refuse(server, name, entry = { id: 1 }) {
    const one = create(server).entity('board', entry);
    await settle(() => (one.edit({ summary: 'Typed', dueOn: '2030-01-02' }), one.save()));
    await replay(server, name, await lastLine());
    expect([one.draft.rejected, one.draft.value.summary, api.lines.length]).toEqual([true, 'Typed', 1]);
    return one;
  }

  it.each([
    ['rails', 'create board invalid', ['title']],
    ['rails', 'patch invalid nested fields sent as tasks_attributes', ['tasks.1.label']],
    ['drf', 'patch invalid nested fields', ['position.x', 'tasks.1.label']],
    ['laravel', 'patch invalid nested fields', ['position.x', 'tasks.1.label']],
    ['fastapi', 'patch invalid nested fields', ['position.x', 'tasks.1.label']],
  ])('finds the fields in %s\'s "%s"', async (server, name, paths) => {
    const { fieldErrors } = await refuse(server, name);
    expect(fieldErrors).toEqual(
      Object.fromEntries(
        paths.map((path) => [path, { message: expect.stringMatching(/blank|0|required|least/) }]),
      ),
    );
  });

  it.each([
    ['rails', 'create without the CSRF token', 'Unprocessable Entity'],
    ['rails', 'patch invalid as a whole', 'A note cannot be called Forbidden'],
    ['rails', 'patch with a stale lock_version', 'Conflict'],
    ['rails', 'patch board with Accept */*', /redirected.*lapsed login/],
    ['drf', 'patch invalid as a whole', 'A note cannot be called Forbidden'],
    ['drf', 'create, signed in, without the CSRF token', /^CSRF Failed/],
    ['drf', 'create without the trailing slash', /trailing slash/],
    ['drf', '500', /^PATCH \S+ failed with 500\.$/],
    ['laravel', 'create without the CSRF token', 'CSRF token mismatch.'],
    ['laravel', 'route the server does not have', /failed with 404/],
    ['laravel', 'where that redirect leads', /HTML that is not JSON/],
    ['fastapi', 'patch without a JSON content type', 'value is not a valid dict'],
    ['fastapi', 'create without the trailing slash', /trailing slash/],
    ['fastapi', '500', 'Internal Server Error'],
    ['jsonServer', 'nested patch', /failed with 404/],
  ])('gives a message and no field error for %s\'s "%s"', async (server, name, message) => {
    const one = await refuse(server, name);
    expect(one.draft.reason).toMatch(message);
    expect(one.fieldErrors).toEqual({});
  });

  it.each(['drf', 'laravel', 'fastapi'])(
    'does not report success when %s drops a camelCase key',
    async (server) => {
      const one = await refuse(server, 'patch with a camelCase key', { id: 4 });
      expect(one.draft.reason).toMatch(/did not save "dueOn". Set snakeCase/);
    },
  );

  it("mentions the slash when Django's redirect is followed, and a create answers with the list", async () => {
    const one = create('drf', undefined, { request: { redirect: 'follow' } }).entity('board', {
      create: true,
    });
    await settle(() => (one.edit({ title: 'New' }), one.save()));
    await replay('drf', 'one-page list', 'POST /boards');
    expect([one.error, one.draft.value]).toEqual([
      expect.stringContaining('trailing slash'),
      { title: 'New' },
    ]);
  });

  it.each([
    ['rails', 'delete note with Accept */* redirects to its board', 8],
    ['jsonServer', 'nested delete', 6],
  ])('sends one DELETE, and keeps the note, after %s\'s "%s"', async (server, name, id) => {
    const app = create(server);
    const list = await app.notes([id]);
    const one = app.entity('note', { id, parentId: 1 });
    await settle(() => one.del());
    await replay(server, name);
    const deletes = api.lines.filter((line) => line.startsWith('DELETE'));
    expect([deletes.length, one.draft.rejected, list.ids]).toEqual([1, true, [id]]);
  });
});

describe('CSRF tokens', () => {
  beforeAll(() => {
    document.head.innerHTML = '<meta name="csrf-token" content="meta-token">';
    for (const cookie of ['not_csrftoken=no', 'csrftoken=cookie-token', 'XSRF-TOKEN=abc%3D%3D'])
      document.cookie = cookie;
  });

  it.each([
    ['X-CSRF-Token', rails(), 'meta-token'],
    ['X-CSRFToken', djangoRest(), 'cookie-token'],
    ['X-XSRF-TOKEN', laravel(), 'abc=='],
  ])('sends %s with writes only', async (header, dialect, token) => {
    const one = createApp({ dialect }).entity('board', { id: 1, load: true });
    await settle(() => one.del());
    expect(api.exchanges.map(({ headers }) => headers.get(header))).toEqual([null, token]);
  });
});

it('wraps a body as Rails took it', async () => {
  const one = create('rails', rails()).entity('note', { id: 4, parentId: 1 });
  await settle(() => (one.edit({ summary: 'Wrapped' }), one.save()));
  expect((await replay('rails', 'patch with a wrapped body')).body).toEqual(
    recorded('rails', 'patch with a wrapped body').sent,
  );
});

it('renames keys only with snakeCase: in records, bodies, queries and error paths', async () => {
  const plain = create('drf', djangoRest()).entity('note', { id: 1, parentId: 1, load: true });
  await replay('drf', 'single');
  expect(plain.value).toHaveProperty('due_on');

  const app = create('drf', djangoRest({ snakeCase: true }));
  const one = app.entity('note', { id: 1, parentId: 1, load: true });
  await replay('drf', 'single');
  expect(one.value).toHaveProperty('dueOn');
  app.list('boards', { query: { dueOn__gte: 'someDay' }, load: true });
  await settle(() => (one.edit({ subTasks: [{ dueOn: 'x' }] }), one.save()));
  const { body } = await api.reply('PATCH /boards/1/notes/1/', { sub_tasks: [{ due_on: ['Bad'] }] }, 400);
  expect([body, one.fieldErrors]).toEqual([
    { sub_tasks: [{ due_on: 'x' }] },
    { 'subTasks.0.dueOn': { message: 'Bad' } },
  ]);
  expect(api.open).toEqual(['GET /boards/?due_on__gte=someDay']);
});
