// Lists follow every write, and what the app asks for is asked.
import { api, settle } from '../support/api';
import { createApp, note, range } from '../support/app';
import { takeLogs } from '../support/console';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const ONE = { id: 1, parentId: 1 };

/** A server with three notes to a page, which filters by `done`. */
function serve(count) {
  const notes = range(1, count).map((id) => note(id, { done: false }));
  api.serve(({ url, request: { method }, body }) => {
    const [id, action] = url.pathname.split('/').slice(4);
    const found = notes.find((each) => `${each.id}` === id);
    if (method === 'DELETE') return notes.splice(notes.indexOf(found), 1)[0];
    if (found) return Object.assign(found, action ? { done: true } : body);
    const rows = notes.filter(({ done }) => `${done}` === (url.searchParams.get('done') ?? `${done}`));
    const page = Number(url.searchParams.get('page') ?? 1);
    return { data: rows.slice(page * 3 - 3, page * 3), total: rows.length };
  });
}

describe('a filtered list', () => {
  it('shows each row on a numbered page after a delete', async () => {
    serve(9);
    const app = createApp();
    const list = app.list('notes', { parentId: 1, query: { page: 1 }, load: true });
    await settle();
    await settle(() => app.client.entity('note', { id: 2, parentId: 1 }).del());
    await settle();
    expect(list.ids).toEqual([1, 3, 4]);
    list.rerender({ parentId: 1, query: { page: 2 }, load: true });
    await settle();
    expect(list.ids).toEqual([5, 6, 7]);
  });

  it.each([
    ['a save', (one) => (one.edit({ done: true }), one.save())],
    ['an action', (one) => one.call('close')],
    ['a delete', (one) => one.del()],
  ])('skips no row after %s, though nothing is mounted', async (_, write) => {
    serve(9);
    const { client } = createApp();
    const open = { parentId: 1, query: { done: false } };
    await client.load('notes', open);
    await write(client.entity('note', ONE));
    await client.list('notes', open).more();
    expect(client.list('notes', open).ids).toEqual([2, 3, 4, 5, 6, 7]);
  });
});

describe('a list with unloaded rows', () => {
  it('counts a delete of one of them, once', async () => {
    serve(9);
    const app = createApp();
    const list = app.list('notes', { parentId: 1, load: true });
    await settle();
    await settle(() => app.client.entity('note', { id: 8, parentId: 1 }).del());
    await settle(() => app.client.evict('note', { id: 8, parentId: 1 }));
    expect([list.ids, list.total]).toEqual([[1, 2, 3], 8]);
  });

  it('refreshes for an unknown pushed record, instead of growing', async () => {
    serve(9);
    const app = createApp();
    const list = app.list('notes', { parentId: 1, load: true });
    await settle();
    await settle(() => app.client.receive('note', note(8), { parentId: 1 }));
    expect([list.ids, list.total, api.lines.length]).toEqual([[1, 2, 3], 9, 2]);
  });
});

describe.each([
  ['shallow, with boardId', { shallow: true }, 'boardId', (id) => `/boards/${id}/notes`],
  ['shallow, with board_id', { shallow: true }, 'board_id', (id) => `/boards/${id}/notes`],
  ['parentField', { parentField: 'board' }, 'board', (id) => `/notes?board=${id}`],
])('a note that moves (%s)', (_, options, field, listUrl) => {
  const at = (board) => note(1, { [field]: board });
  async function setUp() {
    const app = createApp({ entities: { board: {}, note: { parent: 'board', ...options } } });
    const lists = [1, 2].map((parentId) => app.list('notes', { parentId, load: true }));
    await api.reply(`GET ${listUrl(1)}`, [at(1)]);
    await api.reply(`GET ${listUrl(2)}`, []);
    return { app, lists, one: app.entity('note', ONE) };
  }

  it.each([
    [
      'a save',
      async ({ one }) => (
        await settle(() => (one.set(field, 2), one.save())),
        api.reply('PATCH /notes/1', at(2))
      ),
    ],
    [
      'an action',
      async ({ one }) => (await settle(() => one.call('move')), api.reply('POST /notes/1/move', at(2))),
    ],
    ['a push', ({ app }) => settle(() => app.client.receive('note', at(2)))],
    ['a reload', async ({ one }) => (await settle(() => one.refresh()), api.reply('GET /notes/1', at(2)))],
  ])('changes lists by %s, and no longer goes with its former board', async (_, move) => {
    const world = await setUp();
    const { app, lists, one } = world;
    await move(world);
    expect(lists.map(({ ids }) => ids)).toEqual([[], [1]]);
    await settle(() => app.client.evict('board', { id: 1 }));
    expect([one.deleted, lists[1].ids]).toEqual([false, [1]]);
    await settle(() => app.client.evict('board', { id: 2 }));
    expect(one.deleted).toBe(true);
  });

  it('is not moved back by an older reply', async () => {
    const { app, lists } = await setUp();
    await settle(() => (lists.forEach((list) => list.refresh()), app.client.receive('note', at(2))));
    await api.reply(`GET ${listUrl(1)}`, [at(1)]);
    await api.reply(`GET ${listUrl(2)}`, []);
    expect(lists.map(({ ids }) => ids)).toEqual([[], [1]]);
  });
});

it.each([
  ['a slug names the parent whose id a load reveals', 'full', {}, { boardId: 1 }],
  ["the parent's title changes", 1, { board: 'Old' }, { board: 'New' }],
])('moves nothing where %s', async (_, parentId, former, next) => {
  const app = createApp({ entities: { board: {}, note: { parent: 'board', shallow: true } } });
  const list = app.list('notes', { parentId, load: true });
  await api.reply(`GET /boards/${parentId}/notes`, [note(1, former)]);
  await settle(() => app.client.receive('note', note(1, next)));
  expect(list.ids).toEqual([1]);
});

describe('the end of a list', () => {
  it('is not an empty page with a next link', async () => {
    const list = createApp().list('notes', { parentId: 1, load: true });
    await api.reply(`GET ${LIST}`, { data: [], next: '?c=a' });
    for (const [cursor, body] of [
      ['a', { data: [], next: '?c=b' }],
      ['b', { data: [note(1)], next: '?c=c' }],
      ['c', { data: [], next: '?c=c' }],
    ]) {
      expect(list.hasMore).toBe(true);
      await settle(() => list.more());
      await api.reply(`GET ${LIST}?c=${cursor}`, body);
    }
    expect([list.ids, list.hasMore]).toEqual([[1], false]);
  });

  it.each([
    [[note(1)], 204, false],
    [[note(1)], 400, false],
    [{ data: [note(1)], next: '?page=2' }, 400, true],
  ])('after %j is a %i, unless it failed: %s', async (first, status, hasFailed) => {
    const list = createApp().list('notes', { parentId: 1, load: true });
    await api.reply(`GET ${LIST}`, first);
    await settle(() => list.more());
    await api.reply(`GET ${LIST}?page=2`, undefined, status);
    expect([list.ids, list.hasMore, list.rejected]).toEqual([[1], hasFailed, hasFailed]);
    expect(takeLogs()).toHaveLength(status === 400 && !hasFailed ? 1 : 0);
  });
});

it('warns of two rows with one id', async () => {
  await createApp().notes([1, 2, 1]);
  expect(takeLogs()).toEqual([expect.stringMatching(/two rows of a page of notes have the id 1.*idField/)]);
});

it('makes a new request for a refresh while an older load is under way', async () => {
  const one = createApp().entity('note', { ...ONE, load: true });
  let result;
  await settle();
  await settle(() => (result = one.refresh()));
  await api.reply(`GET ${URL}`, note(1, { summary: 'Old' }));
  await api.reply(`GET ${URL}`, note(1, { summary: 'New' }));
  expect((await result).value.summary).toBe('New');
});

describe('a deleted record', () => {
  async function setUp() {
    const app = createApp();
    const [boards, board] = [app.list('boards', { load: true }), app.entity('board', { id: 1 })];
    await api.reply('GET /boards', [{ id: 1 }]);
    const notes = await app.notes([1]);
    await settle(() => board.del());
    await api.reply('DELETE /boards/1', undefined, 204);
    return { boards, board, notes };
  }

  it.each([
    ['an action', (board) => board.call('restore'), [['POST /boards/1/restore', { id: 1 }]]],
    [
      'an action and its read-back',
      (board) => board.call('restore'),
      [
        ['POST /boards/1/restore', {}],
        ['GET /boards/1', { id: 1 }],
      ],
    ],
    ['a refresh', (board) => board.refresh(), [['GET /boards/1', { id: 1 }]]],
  ])('is back after %s, with its children', async (_, ask, replies) => {
    const { boards, board, notes } = await setUp();
    await settle(() => ask(board));
    for (const [line, body] of replies) await api.reply(line, body);
    await api.reply(`GET ${LIST}`, { data: [note(1)], next: null });
    expect([board.value, board.deleted, boards.ids, notes.value]).toEqual([{ id: 1 }, false, [1], [note(1)]]);
  });

  it('stays deleted after a 404', async () => {
    const { board } = await setUp();
    let result;
    await settle(() => (result = board.refresh()));
    await api.reply('GET /boards/1', {}, 404);
    expect([(await result).failure.status, board.deleted, api.open]).toEqual([404, true, []]);
  });
});
