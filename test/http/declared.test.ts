// A dialect that says by paths where things are.
import { directus, laravel, rails, strapi } from 'reflorp/dialects';
import { multipart } from 'reflorp/uploads';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';
import { takeLogs } from '../support/console';
import { byFetch, file, partsOf } from '../uploads/support';

const envelope = { records: 'result.rows', record: 'result', total: 'result.hits', body: 'input.fields' };
const errors = { list: 'problems', field: 'at', message: 'say.text' };
const declared = (options = {}) => createApp({ dialect: { envelope, errors }, ...options });

async function saveBoard(app, reply, status?) {
  const board = app.entity('board', { id: 1 });
  await settle(() => (board.edit({ title: 'New' }), board.save()));
  return { board, request: await api.reply('PATCH /boards/1', reply, status) };
}

describe('envelope', () => {
  it('replaces the guesses for a list, a record and a write', async () => {
    const app = declared();
    const list = app.list('boards', { load: true });
    await api.reply('GET /boards', { data: [{ id: 9 }], total: 9, result: { rows: [{ id: 1 }], hits: 1 } });
    const { request } = await saveBoard(app, { id: 'request-7', result: { id: 1, title: 'New' } });
    expect([list.value, list.total, list.hasMore, request.body]).toEqual([
      [{ id: 1, title: 'New' }],
      1,
      false,
      { input: { fields: { title: 'New' } } },
    ]);
  });

  it.each([
    [
      'boards',
      { result: { items: [], hits: 0 } },
      /nothing at "result.rows", but an object with the keys \[items, hits\].*envelope.records/,
    ],
    ['boards', { result: { rows: [] } }, /"result.hits".*\[rows\].*envelope.total/],
    ['boards', { result: { rows: {}, hits: 0 } }, /envelope found no records/],
    ['board', { id: 1, title: 'Bare' }, /"result".*\[id, title\].*envelope.record\./],
  ])('names the path and the keys where %s get %j', async (name, body, message) => {
    api.serve(() => body);
    await expect(declared().client.load(name, { id: 1 })).rejects.toMatchObject({
      kind: 'parse',
      message: expect.stringMatching(message),
    });
  });

  it.each([
    [{ ok: true }, 200, null],
    [undefined, 204, null],
    [{ job: 7 }, 202, null],
    [{ success: false, message: 'No' }, 200, 'No'],
  ])('lets a save be answered with %j', async (body, status, reason) => {
    expect((await saveBoard(declared(), body, status)).board.draft.reason).toBe(reason);
  });

  it("leaves an action's other reply, and bare initialData, as they are", async () => {
    const app = declared();
    api.serve(() => ({ likes: 3 }));
    expect(await app.client.entity('board', { id: 1 }).call('like')).toEqual({
      ok: true,
      value: { likes: 3 },
    });
    expect(app.list('boards', { initialData: [{ id: 2 }] }).ids).toEqual([2]);
  });

  it('wraps a save that has files', async () => {
    const board = declared({ uploads: multipart(), request: byFetch }).entity('board', { create: true });
    await settle(() => (board.edit({ cover: file() }), board.save()));
    expect(await partsOf(await api.take('POST /boards'))).toEqual([
      'input[fields][cover]=<a.png: Bytes of a.png>',
    ]);
  });
});

it.each([
  [
    {
      message: '2 errors',
      problems: [{ at: ['tasks', 0], say: { text: 'Odd' } }, { say: { text: 'Late.' } }],
    },
    'Late. tasks.0: Odd',
  ],
  [{ message: 'Not allowed' }, 'Not allowed'],
  [
    { errors: { title: ['Blank'] } },
    expect.stringMatching(/nothing at "problems".*\[errors\].*dialect's errors/),
  ],
  [
    { problems: [{ at: 'title', text: 'Blank' }] },
    expect.stringMatching(/nothing at "say.text".*\[at, text\]/),
  ],
  [undefined, 'PATCH /boards/1 failed with 422.'],
])('reads the refusal %j by the declared errors', async (body, reason) => {
  expect((await saveBoard(declared(), body, 422)).board.draft.reason).toEqual(reason);
});

describe('parentFilter', () => {
  const entities = { board: {}, note: { parent: 'board', parentField: 'boardId' } };

  it("filters a list and its action, in the server's spelling, while a create sends the field", async () => {
    const app = createApp({ entities, dialect: { snakeCase: true, parentFilter: 'where[{field}][eqI]' } });
    const list = app.list('notes', { parentId: 1, load: true });
    await settle(() => (list.call('pin'), app.client.entity('note', { parentId: 1, create: true }).save()));
    expect(api.lines.map(decodeURIComponent)).toEqual([
      'GET /notes?where[board_id][eqI]=1',
      'POST /notes/pin?where[board_id][eqI]=1',
      'POST /notes',
    ]);
    expect(api.exchanges[2].body).toEqual({ board_id: 1 });
  });

  it.each([
    [2, 1],
    [{ id: 2 }, 1],
    ['1', 0],
    [null, 0],
    [undefined, 0],
  ])("is suggested where a row's parent is %j: %i", async (boardId, count) => {
    createApp({ entities }).list('notes', { parentId: 1, load: true });
    await api.reply('GET /notes?boardId=1', [note(1, { boardId })]);
    expect(takeLogs()).toEqual(
      Array(count).fill(expect.stringMatching(/of board 1 include one of board 2.*parentFilter/)),
    );
  });
});

it("lets the configuration and the entity go before the dialect's entityDefaults", async () => {
  const dialect = { entityDefaults: { idField: 'key', scope: ['a'], queries: { del: { hard: 1 } } } };
  const { client } = createApp({ dialect, scope: ['b'], entities: { board: {}, note: { queries: {} } } });
  client.receive('board', { key: 1 }, { query: { b: 2 } });
  expect(client.entity('board', { id: 1, query: { b: 2 } }).value).toEqual({ key: 1 });
  await settle(() =>
    ['board', 'note'].map((name) => client.entity(name, { id: 1, query: { a: 1, b: 2 } }).del()),
  );
  expect(api.lines).toEqual(['DELETE /boards/1?hard=1&b=2', 'DELETE /notes/1?b=2']);
});

it.each([
  [{ envelope: { rows: 'data' } }, /"rows" of "envelope" is no option/],
  [{ envelope: 'data' }, /"envelope" has dotted paths/],
  [{ errors: { list: 'errors' } }, /"errors" has dotted paths/],
  [{ parentFilter: 'filter' }, /must have \{field\}/],
  [{ entityDefaults: { plural: 's' } }, /"plural" of "entityDefaults" is no option/],
])('refuses the dialect %j', (dialect, message) => {
  expect(() => createApp({ dialect })).toThrow(message);
});

it.each([strapi, directus])('%p is plain data', (preset) => {
  expect(JSON.parse(JSON.stringify(preset()))).toEqual(preset());
});

describe('a query', () => {
  const query = { id: [1, 2], sort: [{ by: 'a' }, { by: 'b', in: [3] }] };

  it.each([
    [{}, 'id=1&id=2&sort[0][by]=a&sort[1][by]=b&sort[1][in]=3'],
    [{ arrays: 'comma' }, 'id=1,2&sort[0][by]=a&sort[1][by]=b&sort[1][in]=3'],
    [{ arrays: 'indices' }, 'id[0]=1&id[1]=2&sort[0][by]=a&sort[1][by]=b&sort[1][in][0]=3'],
    [laravel(), 'id[]=1&id[]=2&sort[0][by]=a&sort[1][by]=b&sort[1][in][]=3'],
    [rails(), 'id[]=1&id[]=2&sort[][by]=a&sort[][by]=b&sort[][in][]=3'],
  ])('keeps the objects of an array apart (%#)', async (dialect, search) => {
    await settle(() => createApp({ dialect }).list('boards', { query, load: true }));
    expect(api.lines.map(decodeURIComponent)).toEqual([`GET /boards?${search}`]);
  });

  it('is another list if its objects are grouped otherwise', async () => {
    const app = createApp();
    for (const or of [[{ a: 1, b: 2 }], [{ a: 1 }, { b: 2 }]])
      app.list('boards', { query: { or }, load: true });
    await settle();
    expect(api.lines).toHaveLength(2);
  });

  it('has U+FFFD for half of an emoji, and so has an id', async () => {
    const app = createApp();
    const half = '🎉🎉'.slice(0, 3);
    app.list('boards', { query: { [half]: half }, load: true });
    app.entity('board', { id: half, load: true });
    await settle();
    expect(api.lines.map(decodeURIComponent)).toEqual([
      'GET /boards?🎉\uFFFD=🎉\uFFFD',
      'GET /boards/🎉\uFFFD',
    ]);
  });
});

it.each([
  [405, {}, 1],
  [404, {}, 1],
  [422, {}, 0],
  [404, { updateMethod: 'PATCH' }, 0],
])('suggests updateMethod after a %i with the dialect %j: %i', async (status, dialect, count) => {
  const one = await createApp({ dialect }).note();
  await settle(() => (one.edit({ a: 1 }), one.save()));
  await api.reply('PATCH /boards/1/notes/1', { message: 'No' }, status);
  expect([one.draft.reason, takeLogs()]).toEqual([
    'No',
    Array(count).fill(expect.stringContaining('updateMethod')),
  ]);
});
