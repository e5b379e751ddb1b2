// Conventions known from documentation alone: these replies are written here, and came from no server.
import { jsonApi, spring } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { createApp } from '../support/app';

describe('jsonApi()', () => {
  const resource = (id, attributes = {}) => ({
    type: 'boards',
    id,
    attributes: { title: 'Plans', ...attributes },
  });

  it('flattens attributes, and follows links.next', async () => {
    const list = createApp({ dialect: jsonApi() }).list('boards', { load: true });
    const first = await api.reply('GET /boards', {
      data: [resource('1')],
      links: { next: { href: '/boards?page%5Bafter%5D=1' } },
      meta: { total: 2 },
    });
    await settle(() => list.more());
    await api.reply('GET /boards?page%5Bafter%5D=1', { data: [resource('2')] });
    expect(first.headers.get('accept')).toBe('application/vnd.api+json');
    expect([list.value, list.hasMore, list.total]).toEqual([
      [
        { id: '1', title: 'Plans' },
        { id: '2', title: 'Plans' },
      ],
      false,
      2,
    ]);
  });

  it('writes documents, reads pointers as paths, and takes a reply of only meta', async () => {
    const board = createApp({ dialect: jsonApi() }).entity('board', { id: 1, load: true });
    const relationships = { owner: { data: { type: 'users', id: '9' } } };
    await api.reply('GET /boards/1', { data: { ...resource('1'), relationships } });
    await settle(
      () => (board.edit({ title: 'New' }), board.set('relationships.owner.data.id', '8'), board.save()),
    );
    const errors = [
      {
        status: '422',
        title: 'Invalid',
        detail: 'Taken',
        source: { pointer: '/data/attributes/tasks/1/label' },
      },
      { title: 'Try later' },
    ];
    const { body, headers } = await api.reply('PATCH /boards/1', { errors }, 422);
    expect(body).toEqual({
      data: {
        type: 'boards',
        id: '1',
        attributes: { title: 'New' },
        relationships: { owner: { data: { type: 'users', id: '8' } } },
      },
    });
    expect(headers.get('content-type')).toBe('application/vnd.api+json');
    expect([board.fieldErrors, board.draft.reason]).toEqual([
      { 'tasks.1.label': { message: 'Taken' } },
      'Try later tasks.1.label: Taken',
    ]);
    await settle(() => board.save());
    await api.reply('PATCH /boards/1', { meta: {} });
    expect([board.value.title, board.dirty]).toEqual(['New', false]);
  });

  it('is asked for by name where it is missing', async () => {
    const app = createApp();
    const [list, board] = [app.list('boards', { load: true }), app.entity('board', { id: 1, load: true })];
    await api.reply('GET /boards', { data: [resource('1')] });
    await api.reply('GET /boards/1', { data: resource('1') });
    expect([list.reason, board.reason]).toEqual([
      expect.stringContaining('jsonApi()'),
      expect.stringContaining('jsonApi()'),
    ]);
  });
});

describe('spring()', () => {
  it.each([
    [
      'a flat Page',
      spring(),
      '?page=0',
      (number) => ({ number, totalPages: 2, totalElements: 2, last: number === 1 }),
    ],
    [
      'a Page with its page object',
      spring(),
      '?page=0',
      (number) => ({ page: { number, totalPages: 2, totalElements: 2 } }),
    ],
    [
      'a Page, even with no dialect',
      undefined,
      '',
      (number) => ({ number, totalPages: 2, totalElements: 2 }),
    ],
  ])('counts from 0 in %s', async (_, dialect, first, paging) => {
    const list = createApp({ dialect }).list('boards', { load: true });
    await api.reply(`GET /boards${first}`, { content: [{ id: 1 }], ...paging(0) });
    await settle(() => list.more());
    await api.reply('GET /boards?page=1', { content: [{ id: 2 }], ...paging(1) });
    expect([list.ids, list.hasMore, list.total]).toEqual([[1, 2], false, 2]);
  });

  it("reads Data REST's HAL, with ids from the links", async () => {
    const app = createApp({ dialect: spring() });
    const hal = (id) => ({
      title: 'Plans',
      _links: { self: { href: `http://localhost/boards/${id}{?projection}` } },
    });
    const list = app.list('boards', { load: true });
    await api.reply('GET /boards?page=0', {
      _embedded: { boards: [hal(1)] },
      _links: { next: { href: 'http://localhost/boards?page=1&size=1{&sort}' } },
      page: { totalElements: 1 },
    });
    await settle(() => (list.more(), app.client.entity('board', { create: true }).save()));
    await api.reply('GET /boards?page=1&size=1', { _links: {}, page: { totalElements: 1 } });
    await api.reply('POST /boards', hal(5), 201);
    expect([list.ids, list.hasMore, list.total]).toEqual([['1', '5'], false, 2]);
  });

  it('asks the server for the first page, where initialData does not say what comes next', async () => {
    const list = createApp({ dialect: spring() }).list('boards', { load: true, initialData: [{ id: 1 }] });
    await settle(() => list.more());
    await api.reply('GET /boards?page=0', { content: [{ id: 1 }], number: 0, totalPages: 2 });
    await api.reply('GET /boards?page=1', { content: [{ id: 2 }], number: 1, totalPages: 2 });
    expect(list.ids).toEqual([1, 2]);
  });
});

it.each([
  ['problem details', { title: 'Bad Request', status: 400 }, 'Bad Request', {}],
  [
    'problem details with pointers',
    { title: 'Invalid', errors: [{ detail: 'Low', pointer: '#/position/x' }] },
    'Invalid',
    { 'position.x': 'Low' },
  ],
  [
    'ASP.NET Core',
    { title: 'Invalid.', errors: { Summary: ['Needed'], 'Tasks[1].Label': ['Short'], '': ['Body'] } },
    'Invalid. Body',
    { summary: 'Needed', 'tasks.1.label': 'Short' },
  ],
  [
    'NestJS',
    { statusCode: 400, error: 'Bad Request', message: ['tasks.1.label should not be empty', 'Too late'] },
    'Too late',
    { 'tasks.1.label': 'tasks.1.label should not be empty' },
  ],
  [
    'GitHub',
    { message: 'Validation Failed', errors: [{ resource: 'Note', field: 'summary', code: 'missing_field' }] },
    'Validation Failed',
    { summary: 'missing_field' },
  ],
  [
    'Stripe',
    { error: { message: 'No such summary', param: 'meta[summary]' } },
    '',
    { 'meta.summary': 'No such summary' },
  ],
  [
    'Rails fields named like messages',
    { message: ['is blank'], detail: ['is long'], error: ['is odd'] },
    '',
    { message: 'is blank', detail: 'is long', error: 'is odd' },
  ],
  ['a list of sentences', { errors: ['One.', 'Two.'] }, 'One. Two.', {}],
])('reads the errors of %s', async (_, body, summary, fields) => {
  const board = createApp().entity('board', { create: true });
  await settle(() => board.save());
  await api.reply('POST /boards', body, 400, { 'content-type': 'application/problem+json' });
  const described = Object.entries(fields).map(([path, message]) => `${path}: ${message}`);
  expect(board.reason).toBe(`${summary} ${described.join('; ')}`.trim());
  expect(Object.keys(board.fieldErrors)).toEqual(Object.keys(fields));
});

it('sends the whole record with PUT, loading it first if only a row is known', async () => {
  const app = createApp({ dialect: { updateMethod: 'PUT' } });
  await app.notes([1]);
  const one = app.entity('note', { id: 1, parentId: 1 });
  await settle(() => (one.edit({ summary: 'New' }), one.save()));
  await api.reply('GET /boards/1/notes/1', { id: 1, summary: 'Note 1', body: 'Long' });
  const { body } = await api.reply('PUT /boards/1/notes/1', undefined, 204);
  expect([body, one.value]).toEqual([{ id: 1, summary: 'New', body: 'Long' }, body]);
});

it("takes an entity's own dialect, with its readers", async () => {
  const dialect = {
    readRecord: ({ body }) => body.thing,
    readError: ({ body }, { entity }) => ({
      message: `${entity} ${body.why}`,
      fieldErrors: { 'tags[0]': 'Odd' },
    }),
  };
  const board = createApp({ dialect: spring(), entities: { board: { dialect } } }).entity('board', {
    id: 1,
    load: true,
  });
  await api.reply('GET /boards/1', { thing: { id: 1 } });
  await settle(() => board.del());
  await api.reply('DELETE /boards/1', { why: 'in use' }, 400);
  expect([board.value, board.draft.reason]).toEqual([{ id: 1 }, 'board in use tags.0: Odd']);
});

it("pages from a dialect's firstPage, and wraps a body by its writeRecord", async () => {
  const app = createApp({
    dialect: {
      firstPage: { skip: 0, limit: 1 },
      readList: ({ body }, { query }) => ({ records: body, next: { skip: query.skip + 1 } }),
      writeRecord: (fields, { entity, id }) => ({ entity, id, fields }),
    },
  });
  const list = app.list('boards', { load: true });
  await api.reply('GET /boards?skip=0&limit=1', [{ id: 1 }]);
  const board = app.entity('board', { id: 1 });
  await settle(() => (list.more(), board.edit({ title: 'A' }), board.save()));
  expect(api.open).toContain('GET /boards?skip=1&limit=1');
  expect((await api.take('PATCH /boards/1')).body).toEqual({
    entity: 'board',
    id: 1,
    fields: { title: 'A' },
  });
});

it.each([
  [200, 'parse', /the dialect cannot read: Oops/],
  [500, 'http', /failed with 500/],
])('gives a failure when a dialect throws on a reply with %i', async (status, kind, message) => {
  const oops = () => {
    throw new Error('Oops');
  };
  const board = createApp({ dialect: { readRecord: oops, readError: oops } }).entity('board', {
    id: 1,
    load: true,
  });
  await api.reply('GET /boards/1', { id: 1 }, status);
  expect(board.failure).toMatchObject({ kind, status, message: expect.stringMatching(message) });
});
