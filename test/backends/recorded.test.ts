/** @jest-environment node */
// The manual's configurations against real servers, on tape. Each step is checked by asking the server itself.
import { range } from '../support/app';
import { HEADINGS, clientFor } from './manual';
import { play, readAll, readPage, save } from './steps';

const playManual = (heading, tape, steps) => play(heading, tape, (fetch) => clientFor(heading, fetch), steps);

const BOARD = { parentId: 1 };
const ONE = { id: 1, parentId: 1 };

/**
 * The same app on each framework: board 1 has notes 1 to 25, ten to a page. Note 1 has the position { x: 1, y: 2 } and one
 * task. Where something is `included`, a list takes `ids`, and a note `include=board`.
 */
const kanban =
  ({ url, pageCount, included, unwrap = (body) => body, more }) =>
  async (client, ask) => {
    const onServer = async (id) => unwrap(await ask(url(id)));
    expect(await readAll(client, 'notes', BOARD)).toEqual(range(1, 25));
    expect(await readPage(client, 'notes', { ...BOARD, page: 2 })).toEqual([range(11, 20), pageCount]);
    if (included) {
      expect(await readAll(client, 'notes', { ...BOARD, query: { ids: range(2, 13) } })).toEqual(
        range(2, 13),
      );
      expect(await client.load('note', { ...ONE, query: { include: 'board' } })).toMatchObject(included);
    }

    expect(await save(client, 'note', ONE, { dueOn: '2030-01-02', 'position.x': 5 })).toMatchObject({
      ok: true,
    });
    expect(await onServer(1)).toMatchObject({ due_on: '2030-01-02', position: { x: 5, y: 2 } });
    await save(client, 'note', ONE, { summary: '' });
    expect(Object.keys(client.entity('note', ONE).fieldErrors)).toEqual(['summary']);
    expect((await onServer(1)).summary).toBe('Note 1');
    client.entity('note', ONE).reset();
    await more?.(client, onServer);

    const { value } = await save(client, 'note', { ...BOARD, create: true }, { summary: 'New' });
    expect([(await onServer(value.id)).summary, client.list('notes', BOARD).ids.at(-1)]).toEqual([
      'New',
      value.id,
    ]);
    expect(await client.entity('note', { id: 2, parentId: 1 }).del()).toMatchObject({ ok: true });
    expect(await ask(url(2))).toBe(404);
    expect(await readPage(client, 'notes', { ...BOARD, page: 2 })).toEqual([range(12, 21), pageCount]);
  };

playManual(
  'Rails',
  'rails',
  kanban({
    url: (id) => `/boards/1/notes/${id}`,
    pageCount: null,
    included: { board: { title: 'Full' } },
    async more(client, onServer) {
      await save(client, 'note', ONE, { 'tasks.0.label': 'Typed', 'tasks.1': { label: 'Added' } });
      expect((await onServer(1)).tasks).toEqual([
        { id: 1, label: 'Typed' },
        { id: 2, label: 'Added' },
      ]);
      await save(client, 'note', ONE, { tasks: client.entity('note', ONE).value.tasks.slice(1) });
      expect([(await onServer(1)).tasks, client.entity('note', ONE).dirty]).toEqual([
        [{ id: 2, label: 'Added' }],
        false,
      ]);
    },
  }),
);

playManual(
  'Django REST framework',
  'drf',
  kanban({ url: (id) => `/notes/${id}/`, pageCount: 3, included: { boardTitle: 'Full' } }),
);

playManual(
  'Laravel',
  'laravel',
  kanban({
    url: (id) => `/api/boards/1/notes/${id}`,
    pageCount: 3,
    included: { board: { title: 'Full' } },
    unwrap: ({ data }) => data,
  }),
);

playManual(
  'FastAPI',
  'fastapi',
  kanban({
    url: (id) => `/boards/1/notes/${id}`,
    pageCount: null,
    async more(client) {
      expect(await readAll(client, 'notes', { ...BOARD, query: { limit: 5 } })).toEqual(range(1, 25));
    },
  }),
);

// The project `full` has the issues 1 to 60, and issue 1 has a comment.
playManual('Redmine', 'redmine', async (client, ask) => {
  const project = { parentId: 'full' };
  const issue = { id: 1, query: { include: ['journals', 'watchers'] } };
  const onServer = async (id) => (await ask(`/issues/${id}.json?include=watchers`)).issue;
  expect(await client.load('project', { id: 'full' })).toMatchObject({ id: 1 });
  expect(await readAll(client, 'issues', project)).toEqual(range(1, 60).reverse());
  expect(await readAll(client, 'issues', { ...project, query: { issue_id: [1, 2, 3] } })).toEqual([3, 2, 1]);
  expect(await readPage(client, 'issues', { ...project, page: 3 })).toEqual([range(1, 10).reverse(), 3]);
  expect((await client.load('issue', issue)).journals).toHaveLength(1);

  await save(client, 'issue', issue, { status_id: 2, notes: 'Started' });
  expect((await onServer(1)).status.id).toBe(2);
  expect(client.entity('issue', issue).value).toMatchObject({
    status: { id: 2 },
    journals: [{}, { notes: 'Started' }],
  });
  await client.entity('issue', issue).call('watchers', { body: { user_id: 1 } });
  expect([(await onServer(1)).watchers.length, client.entity('issue', issue).value.watchers.length]).toEqual([
    1, 1,
  ]);
  await save(client, 'issue', issue, { 'priority.id': 4 });
  expect([(await onServer(1)).priority.id, Object.keys(client.entity('issue', issue).fieldErrors)]).toEqual([
    2,
    ['priority.id'],
  ]);
  const { failure } = await save(client, 'issue', { id: 2 }, { subject: '', done_ratio: 200 });
  expect(failure.message).toBe('Subject cannot be blank. % Done is not included in the list');
  expect((await onServer(2)).subject).toBe('Issue 2');

  const { value } = await save(client, 'issue', { ...project, create: true }, { subject: 'New' });
  expect([(await onServer(value.id)).project.id, client.list('issues', project).ids[0]]).toEqual([
    1,
    value.id,
  ]);
  expect(await client.entity('issue', { id: 3 }).del()).toMatchObject({ ok: true });
  expect([await ask('/issues/3.json'), client.list('issues', project).total]).toEqual([404, 60]);
  expect((await client.request('/search', { query: { q: 'Started' } })).value.results).toMatchObject([
    { id: 1 },
  ]);
});

playManual('json-server', 'json-server-1', async (client, ask) => {
  expect([await readAll(client, 'notes', BOARD), client.list('notes', BOARD).total]).toEqual([
    range(1, 25),
    25,
  ]);
  expect(await readPage(client, 'notes', { ...BOARD, page: 3 })).toEqual([range(21, 25), 3]);
  expect(await readPage(client, 'notes', { ...BOARD, page: 4 })).toEqual([[], 3]);
  await save(client, 'note', ONE, { summary: 'Changed' });
  expect((await ask('/notes/1')).summary).toBe('Changed');
});

it('runs each configuration of the manual, here or in the tests beside this one', () => {
  expect(HEADINGS).toEqual([
    'Rails',
    'Django REST framework',
    'Laravel',
    'FastAPI',
    'Redmine',
    'Strapi',
    'Directus',
    'JSON:API',
    'json-server',
    'Spring',
  ]);
});
