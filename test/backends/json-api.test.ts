/** @jest-environment node */
// The manual's configuration, live against Fortune.
import { server as mock } from '../support/api';
import { range } from '../support/app';
import { startFortune } from './fortune';
import { clientFor } from './manual';
import { readAll, readPage, save, watch } from './steps';
import { liveFetch } from './tape';

const ONE = { id: 1 };
let server, client, quiet;

beforeAll(() => mock.close());
beforeEach(async () => {
  server = await startFortune();
  const watched = watch(liveFetch(server.origin));
  client = clientFor('JSON:API', watched.fetch);
  quiet = watched.quiet;
});
afterEach(async () => {
  await quiet();
  server.stop();
});

it('lists to the end, filters, and jumps to a page', async () => {
  expect([await readAll(client, 'notes'), client.list('notes').total]).toEqual([range(1, 25), 25]);
  expect(await readAll(client, 'notes', { parentId: 1 })).toEqual(range(1, 25));
  expect(await readAll(client, 'notes', { query: { filter: { done: true } } })).toEqual(
    range(1, 12).map((n) => 2 * n),
  );
  expect(await readAll(client, 'notes', { query: { filter: { author: [2, 1] } } })).toEqual(range(1, 25));
  expect(await readPage(client, 'notes', { page: 3 })).toEqual([range(21, 25), 3]);
  expect(await readPage(client, 'notes', { page: 2, query: { page: { limit: 4 } } })).toEqual([
    range(5, 8),
    7,
  ]);
});

it('edits, with dashes, and is refused', async () => {
  await client.load('note', { ...ONE, query: { include: ['author', 'tags'] } });
  expect(await save(client, 'note', ONE, { dueOn: '2030-01-02' })).toMatchObject({ ok: true });
  await save(client, 'note', ONE, { summary: '' });
  await quiet();
  expect(await server.find('note', 1)).toMatchObject({ summary: 'Note 1', dueOn: new Date('2030-01-02') });
  expect(client.entity('note', ONE).fieldErrors).toEqual({ summary: { message: 'Needed' } });
});

it("sends one relationship, and leaves another user's change to the next", async () => {
  await client.load('note', ONE);
  await server.update('note', 1, { tags: [2] });
  expect(await save(client, 'note', ONE, { 'relationships.author.data.id': '2' })).toMatchObject({
    ok: true,
  });
  expect(await server.find('note', 1)).toMatchObject({ author: 2, tags: [2] });
});

it('moves a note to another board', async () => {
  await Promise.all([1, 2].map((parentId) => client.load('notes', { parentId })));
  await save(client, 'note', ONE, { 'relationships.board.data.id': '2' });
  expect([(await server.find('note', 1)).board, client.list('notes', { parentId: 2 }).ids]).toEqual([
    2,
    ['1'],
  ]);
});

it('creates children at their own collections, and deletes', async () => {
  const { value: note } = await save(client, 'note', { parentId: 2, create: true }, { summary: 'New' });
  const { value: item } = await save(
    client,
    'checkItem',
    { parentId: note.id, create: true },
    { label: 'First' },
  );
  expect([
    (await server.find('note', note.id)).board,
    (await server.find('checkItem', item.id)).note,
  ]).toEqual([2, note.id]);
  expect(await client.entity('checkItem', { id: item.id }).del()).toMatchObject({ ok: true });
  expect(await server.find('checkItem', item.id)).toBeUndefined();
});
