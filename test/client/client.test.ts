import { ReflorpError } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const ONE = { id: 1, parentId: 1, load: true };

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
