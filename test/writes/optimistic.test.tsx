import { useEntity, useEntityList } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const create = () => createApp({ optimistic: true });
const saveEdit = (one, fields) => settle(() => (one.edit(fields), one.save()));

it.each([
  ['before', true],
  ['after', false],
])('never flickers when a poll that was under way answers %s the save', async (_, pollFirst) => {
  const app = create();
  const one = await app.note({ done: false });
  const seen = [];
  function Tick() {
    const { done } = useEntity('note', { id: 1, parentId: 1 }).value;
    if (done !== seen.at(-1)) seen.push(done);
  }
  app.render(<Tick />);
  await settle(() => one.refresh());
  await saveEdit(one, { done: true });
  expect([seen, one.dirty]).toEqual([[false, true], false]);
  const replies = [
    () => api.reply(`GET ${URL}`, note(1, { done: false })),
    () => api.reply(`PATCH ${URL}`, note(1, { done: true })),
  ];
  for (const reply of pollFirst ? replies : replies.reverse()) await reply();
  expect(seen).toEqual([false, true]);
});

it.each([
  ['the first', [500, 204], { a: 0, b: 1 }, { a: 1 }],
  ['the second', [204, 500], { a: 1, b: 0 }, { b: 1 }],
  ['both', [500, 500], { a: 0, b: 0 }, { a: 1, b: 1 }],
])(
  'takes back exactly the failed changes when, of two saves, %s failed',
  async (_, statuses, value, changes) => {
    const one = await create().note({ a: 0, b: 0 });
    await saveEdit(one, { a: 1 });
    await saveEdit(one, { b: 1 });
    expect(one.value).toMatchObject({ a: 1, b: 1 });
    for (const status of statuses) await api.reply(`PATCH ${URL}`, undefined, status);
    expect([one.value, one.changes]).toEqual([note(1, value), changes]);
  },
);

it('puts failed changes back into a draft that was reset meanwhile', async () => {
  const one = await create().note();
  await settle(() => (one.edit({ a: 1 }), one.save(), one.reset()));
  await api.reply(`PATCH ${URL}`, {}, 500);
  expect(one.changes).toEqual({ a: 1 });
});

it('returns a row to its place when its delete fails', async () => {
  const app = create();
  const list = await app.notes([1, 2, 3]);
  const two = app.entity('note', { id: 2, parentId: 1 });
  await settle(() => two.del());
  expect([list.ids, two.deleted, two.value]).toEqual([[1, 3], true, null]);
  await api.reply(`DELETE ${LIST}/2`, { message: 'Locked' }, 423);
  expect([list.ids, two.deleted, two.draft.reason]).toEqual([[1, 2, 3], false, 'Locked']);
});

describe('a create', () => {
  async function start() {
    const app = create();
    const list = await app.notes([1]);
    const draft = app.entity('note', { parentId: 1, create: true });
    await saveEdit(draft, { summary: 'New' });
    return { app, list, draft, row: app.entity('note', { id: list.ids[1], parentId: 1, load: true }) };
  }

  it('keeps one row and its key, and sends a later save to the real id', async () => {
    const { app, list, row } = await start();
    function Rows() {
      const { keys, value } = useEntityList('notes', { parentId: 1 });
      return value.map(({ summary }, index) => <p key={keys[index]}>{summary}</p>);
    }
    const element = app.render(<Rows />).getByText('New');
    const { keys } = list;
    await saveEdit(row, { summary: 'Edited' });
    await settle(() => row.edit({ rank: 1 }));
    expect(api.open).toEqual([`POST ${LIST}`]);
    await api.reply(`POST ${LIST}`, note(7, { summary: 'New' }));
    expect([list.ids, list.keys, row.id, element.isConnected, element.textContent]).toEqual([
      [1, 7],
      keys,
      7,
      true,
      'Edited',
    ]);
    expect((await api.reply(`PATCH ${LIST}/7`, undefined, 204)).body).toEqual({ summary: 'Edited' });
    expect([row.changes, row.conflicts]).toEqual([{ rank: 1 }, {}]);
  });

  it('takes the row back when it fails, with all that was typed in the draft', async () => {
    const { list, draft, row } = await start();
    await settle(() => draft.reset());
    await saveEdit(row, { rank: 1 });
    await api.reply(`POST ${LIST}`, {}, 500);
    expect([list.ids, draft.draft.value, draft.rejected, api.open]).toEqual([
      [1],
      { summary: 'New', rank: 1 },
      true,
      [],
    ]);
  });

  it.each([
    [
      'a reload',
      async ({ list }) => (await settle(() => list.refresh()), api.reply(`GET ${LIST}`, [note(1), note(7)])),
    ],
    ['a push', ({ app }) => settle(() => app.client.receive('note', note(7), { parentId: 1 }))],
  ])('does not show twice when %s brings it before the POST answers', async (_, bring) => {
    const started = await start();
    await bring(started);
    expect(started.list.ids).toHaveLength(2);
    await api.reply(`POST ${LIST}`, note(7));
    expect(started.list.ids).toEqual([1, 7]);
  });

  it('deletes the row once it has its id', async () => {
    const { list, row } = await start();
    await settle(() => row.del());
    expect(list.ids).toEqual([1]);
    await api.reply(`POST ${LIST}`, note(7));
    expect([list.ids, api.open.includes(`DELETE ${LIST}/7`)]).toEqual([[1], true]);
  });

  it("lets a child's load and create wait for its parent's id", async () => {
    const app = create();
    const boards = app.list('boards', { load: true });
    await api.reply('GET /boards', []);
    await saveEdit(app.entity('board', { create: true }), { title: 'New' });
    const parentId = boards.ids[0];
    const notes = app.list('notes', { parentId, load: true });
    await saveEdit(app.entity('note', { parentId, create: true }), { summary: 'Child' });
    expect(api.open).toEqual(['POST /boards']);
    await api.reply('POST /boards', { id: 4, title: 'New' });
    await api.reply('GET /boards/4/notes', []);
    expect(notes.value).toMatchObject([{ summary: 'Child' }]);
    await api.reply('POST /boards/4/notes', note(9, { summary: 'Child' }));
    expect([notes.ids, api.open]).toEqual([[9], []]);
  });

  it("keeps a flat child's row and a draft that is keyed by the row, as the row gets its id", async () => {
    const entities = { board: {}, note: { parent: 'board', shallow: true } };
    const app = createApp({ entities, optimistic: true });
    const boards = app.list('boards', { load: true });
    await api.reply('GET /boards', []);
    await saveEdit(app.entity('board', { create: true }), { title: 'New' });
    const [id] = boards.ids;
    await saveEdit(app.entity('note', { parentId: id, create: true }), { summary: 'Child' });
    await settle(() =>
      app.client.entity('board', { create: true, draftKey: `copy-${id}` }).edit({ size: 2 }),
    );
    await api.reply('POST /boards', { id: 4, title: 'New' });
    const notes = app.list('notes', { parentId: 4, initialData: [] });
    expect(notes.value).toMatchObject([{ summary: 'Child' }]);
    expect(app.client.entity('board', { create: true, draftKey: 'copy-4' }).changes).toEqual({ size: 2 });
  });

  it('sends the creates of one draft in order, one at a time', async () => {
    const { list, draft } = await start();
    for (const summary of ['Second', 'Third']) await saveEdit(draft, { summary });
    for (const [index, summary] of ['New', 'Second', 'Third'].entries()) {
      expect(api.open.filter((line) => line.startsWith('POST'))).toEqual([`POST ${LIST}`]);
      expect((await api.reply(`POST ${LIST}`, note(index + 2, { summary }))).body).toEqual({ summary });
    }
    expect(list.ids).toEqual([1, 2, 3, 4]);
  });
});

it('keeps a save and a draft of a record that a push has brought before the reply to its create', async () => {
  const app = create();
  const list = await app.notes([]);
  await saveEdit(app.entity('note', { create: true, parentId: 1 }), { summary: 'Note 1' });
  const row = app.entity('note', { id: list.ids[0], parentId: 1 });
  await saveEdit(row, { color: 'red' });
  await settle(() => row.edit({ size: 2 }));
  await settle(() => app.client.receive('note', note(1), { parentId: 1 }));
  const real = app.entity('note', { id: 1, parentId: 1 });
  await saveEdit(real, { done: true });
  await settle(() => real.edit({ rank: 3 }));
  await api.reply(`POST ${LIST}`, note(1));
  expect([real.value, real.changes]).toEqual([note(1, { done: true, color: 'red' }), { rank: 3, size: 2 }]);
});
