import { createClient } from 'reflorp';
import { outbox, useOutbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { one } from 'reflorp/relations';
import { multipart } from 'reflorp/uploads';
import { z } from 'zod';
import { LIST, ONE, everything, openTab, rest } from '../persist/tabs';
import { api, settle } from '../support/api';
import { entities, note } from '../support/app';
import { backend, drain, goOffline, goOnline, openBoard, run, save, silence, status } from './backend';

it('saves, creates and deletes as without the plugin while the server answers', async () => {
  const tab = await openBoard();
  const before = api.lines.length;
  backend.on(`POST ${LIST}`, status(422, { errors: { summary: ['is short'] } }));
  const results = [
    await save(tab.at(1), { summary: 'A' }),
    await save(tab.fresh(), { summary: 'B' }),
    await save(tab.fresh(), { summary: 'Better' }),
    await run(tab.at(2).del),
  ];
  expect(results.map(({ ok, queued }) => [ok, queued])).toEqual(
    [true, false, true, true].map((ok) => [ok, undefined]),
  );
  expect(api.lines.slice(before)).toEqual([
    `PATCH ${ONE}`,
    `POST ${LIST}`,
    `POST ${LIST}`,
    `DELETE ${LIST}/2`,
  ]);
  expect((await tab.reload()).waiting()).toEqual([]);
});

it.each([false, true])(
  'queues a save, a create and a delete, and sends them in order (optimistic: %s)',
  async (optimistic) => {
    const tab = await openBoard({ optimistic });
    const [onUpdate, onCreate, onDel] = [jest.fn(), jest.fn(), jest.fn()];
    const [first, form] = [
      tab.note({ load: false, onUpdate }),
      tab.entity('note', { create: true, parentId: 1, onCreate }),
    ];
    goOffline();
    expect(await save(first, { summary: 'A' })).toEqual({
      ok: true,
      value: note(1, { summary: 'A' }),
      queued: true,
    });
    expect(await save(form, { summary: 'B' })).toMatchObject({
      ok: true,
      value: { summary: 'B' },
      queued: true,
    });
    expect(await run(tab.at(2, { onDel }).del)).toEqual({ ok: true, value: null, queued: true });
    expect([first.queued, first.saving, first.dirty, form.dirty, onCreate.mock.calls[0][0].queued]).toEqual([
      true,
      false,
      false,
      false,
      true,
    ]);
    expect([onUpdate, onDel].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
    expect(tab.waiting()).toMatchObject([
      {
        entity: 'note',
        kind: 'update',
        status: 'waiting',
        address: { id: 1, parents: { board: 1 } },
        value: { summary: 'A' },
      },
      { kind: 'create', value: { summary: 'B' } },
      { kind: 'del', value: note(2) },
    ]);
    const { keys } = tab.rows;
    expect(tab.summaries()).toEqual(['A', 'B']);
    await goOnline();
    expect(backend.writes).toEqual([
      [`PATCH ${ONE}`, { summary: 'A' }],
      [`POST ${LIST}`, { summary: 'B' }],
      [`DELETE ${LIST}/2`],
    ]);
    expect([tab.rows.value, tab.rows.keys, tab.waiting(), first.queued]).toEqual([
      backend.notes,
      keys,
      [],
      false,
    ]);
    expect([onUpdate, onCreate, onDel].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1]);
  },
);

it('shows a queued row after a reload offline, and sends it once after a restart under StrictMode', async () => {
  let tab = await openBoard();
  goOffline();
  await save(tab.fresh(), { summary: 'New' });
  tab = await tab.reload();
  expect([tab.summaries(), tab.at(tab.rows.ids[2]).queued, tab.fresh().dirty]).toEqual([
    ['Note 1', 'Note 2', 'New'],
    true,
    false,
  ]);
  await tab.close();
  await goOnline();
  tab = await openBoard();
  expect([backend.writes, tab.rows.ids]).toEqual([[[`POST ${LIST}`, { summary: 'New' }]], [1, 2, 11]]);
});

it('gives a board, its note and their relations real ids after a restart', async () => {
  let tab = await openBoard({ note: { relations: { origin: one('board', { key: 'originId' }) } } });
  goOffline();
  const { value: board } = await save(tab.client.entity('board', { create: true }), { title: 'Trip' });
  const fields = { summary: 'Pack', origin: board, plainId: board.id };
  const { value: added } = await save(tab.fresh({ parentId: board.id }), fields);
  await save(tab.at(added.id, { parentId: board.id }), { summary: 'Pack light' });
  await save(tab.at(1), { origin: board });
  tab = await tab.reload();
  const [shown, notes] = [
    tab.entity('board', { id: board.id, load: true }),
    tab.notes({ parentId: board.id }),
  ];
  await drain();
  expect([shown.value.title, shown.reason, notes.pending, notes.reason]).toEqual(['Trip', null, false, null]);
  expect(notes.value).toMatchObject([{ summary: 'Pack light', origin: { title: 'Trip' } }]);
  await goOnline();
  expect(backend.writes).toEqual([
    ['POST /boards', { title: 'Trip' }],
    ['POST /boards/11/notes', { summary: 'Pack', originId: 11, plainId: 11 }],
    ['PATCH /boards/11/notes/12', { summary: 'Pack light' }],
    [`PATCH ${ONE}`, { originId: 11 }],
  ]);
  expect([shown.id, notes.ids, api.lines.join()]).toEqual([11, [12], expect.not.stringContaining('reflorp')]);
  expect(api.lines).toContain('GET /boards/11');

  const later = (await tab.reload()).entity('board', { id: board.id, load: true });
  await drain();
  expect([later.value, later.reason]).toEqual([{ id: 11, title: 'Trip' }, null]);
});

it('keeps what is typed into a queued row, also if another tab sends the create', async () => {
  let tab = await openBoard();
  goOffline();
  const { value } = await save(tab.fresh(), { summary: 'New' });
  await settle(() => tab.at(value.id).set('summary', 'Newer'));
  await rest();
  await tab.close();
  await goOnline();
  tab = await openBoard();
  const state = tab.note({ id: 11 });
  await drain(400);
  expect([state.changes, state.conflicts]).toEqual([{ summary: 'Newer' }, {}]);
});

it('sends the real id for a temporary id in a default, and refuses the id of a cancelled create', async () => {
  const tab = await openBoard({ note: { relations: { owner: one('user') } } });
  goOffline();
  const [kept, dropped] = [
    await save(tab.fresh(), { summary: 'A' }),
    await save(tab.fresh(), { summary: 'B' }),
  ];
  await run(tab.waiting()[1].cancel);
  await goOnline();
  await save(tab.fresh({ defaults: { after: kept.value.id } }), { summary: 'C' });
  expect((await save(tab.at(1), { after: dropped.value.id })).failure.message).toMatch(/never created/);
  expect(backend.writes.map(([, body]) => body)).toEqual([{ summary: 'A' }, { summary: 'C', after: 11 }]);
});

it('sends neither a create nor its delete, nor anything under it', async () => {
  const tab = await openBoard();
  goOffline();
  const { value: board } = await save(tab.client.entity('board', { create: true }), { title: 'Trip' });
  await save(tab.fresh({ parentId: board.id }), { summary: 'Pack' });
  const { value: added } = await save(tab.fresh(), { summary: 'New' });
  await save(tab.at(added.id), { summary: 'Newer' });
  expect(await run(tab.at(added.id).del)).toEqual({ ok: true, value: null });
  await run(tab.client.entity('board', { id: board.id }).del);
  await goOnline();
  expect([tab.waiting(), backend.writes, tab.rows.ids]).toEqual([[], [], [1, 2]]);
});

it('tries again by a timer on a dead network that the browser calls online, and reads before it writes', async () => {
  const tab = await openBoard();
  goOffline({ isHidden: true });
  expect((await save(tab.at(1), { summary: 'A' })).queued).toBe(true);
  for (let count = 0; count < 8; count++) await drain(30_000);
  expect([api.lines.filter((line) => !line.startsWith('GET')), tab.statuses()]).toEqual([
    [`PATCH ${ONE}`],
    ['waiting'],
  ]);
  await goOnline({ isAnnounced: false });
  await drain(30_000);
  expect(api.lines.slice(-2)).toEqual([`GET ${ONE}`, `PATCH ${ONE}`]);
  expect(tab.waiting()).toEqual([]);
});

it('sends at once if the browser wrongly says that it is offline', async () => {
  const tab = await openBoard();
  jest.spyOn(navigator, 'onLine', 'get').mockReturnValue(false);
  expect(await save(tab.fresh(), { summary: 'New' })).toEqual({
    ok: true,
    value: { id: 11, summary: 'New' },
  });
});

it('does not let a save wait long for a network that swallows requests', async () => {
  const tab = await openBoard();
  jest.spyOn(navigator, 'onLine', 'get').mockReturnValue(false);
  backend.on('*', silence, Infinity);
  await save(tab.fresh(), { summary: 'New' });
  await drain(2000);
  expect(tab.statuses()).toEqual(['waiting']);
});

it('makes the headers at each try, and stores none', async () => {
  let token = 'old-token';
  const tab = await openBoard({ request: { headers: () => ({ authorization: token }) } });
  goOffline();
  await save(tab.at(1), { summary: 'A' });
  expect(await everything()).not.toContain(token);
  token = 'new-token';
  await goOnline();
  expect(api.exchanges.at(-1).headers.get('authorization')).toBe(token);
});

it("sends the schema's output, parsed once, and queues nothing that the schema refuses", async () => {
  const schema = z.object({
    summary: z
      .string()
      .min(2)
      .transform((text) => `${text}!`),
  });
  let tab = await openBoard({ note: { schema, sendParsed: true } });
  goOffline();
  expect((await save(tab.at(1), { summary: 'A' })).failure.kind).toBe('invalid');
  await save(tab.at(1), { summary: 'Ab' });
  await save(tab.fresh(), { summary: 'Cd' });
  tab = await tab.reload();
  await goOnline();
  expect(tab.summaries()).toEqual(['Ab!', 'Note 2', 'Cd!']);
});

it('never queues a secret, a file, a call or an entity that is not listed', async () => {
  const tab = await openBoard({ note: { secret: ['pin'], uploads: multipart() } });
  goOffline();
  const results = [
    await save(tab.at(1), { pin: '1234' }),
    await save(tab.at(2), { file: new File(['text'], 'a.txt') }),
    await run(() => tab.at(1).call('like')),
    await save(tab.client.entity('user', { create: true }), { name: 'Ada' }),
  ];
  expect(results.map(({ failure }) => failure.kind)).toEqual(Array(4).fill('network'));
  expect([tab.waiting(), tab.at(1).changes]).toEqual([[], { pin: '1234' }]);
});

it("does not let a call overtake its record's queued save", async () => {
  const tab = await openBoard();
  goOffline();
  await save(tab.at(1), { summary: 'A' });
  expect((await run(() => tab.at(1).call('publish'))).failure.message).toMatch(/still in the outbox/);
  await goOnline({ isAnnounced: false });
  await run(() => tab.at(1).call('publish'));
  expect(backend.writes.map(([line]) => line)).toEqual([`PATCH ${ONE}`, `POST ${ONE}/publish`]);
});

it('fails, and keeps the draft, if the write cannot be stored', async () => {
  const tab = await openBoard();
  goOffline();
  const { put } = IDBObjectStore.prototype;
  jest.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (...args) {
    if (this.name === 'outbox') throw new DOMException('The disk is full.', 'QuotaExceededError');
    return put.apply(this, args);
  });
  expect(await save(tab.fresh(), { summary: 'New' })).toMatchObject({
    ok: false,
    failure: { kind: 'network' },
  });
  expect([tab.fresh().changes, tab.waiting(), tab.rows.ids]).toEqual([{ summary: 'New' }, [], [1, 2]]);
});

it('adds no write for a second save of the same draft, and lets autosave come to rest', async () => {
  const tab = await openBoard();
  const state = tab.note({ load: false, autosave: 100 });
  goOffline();
  await settle(() => state.set('summary', 'A'));
  for (let count = 0; count < 3; count++) await drain(100);
  expect(await save(state)).toMatchObject({ ok: true, queued: true });
  expect(tab.waiting()).toHaveLength(1);
});

it('shows a write in both tabs, and sends it from one', async () => {
  const [a, b] = [await openBoard(), await openBoard()];
  goOffline();
  await save(a.fresh(), { summary: 'From A' });
  await save(b.at(1), { summary: 'From B' });
  await save(b.at(b.rows.ids[2]), { summary: 'From both' });
  await run(a.at(2).del);
  for (const tab of [a, b]) expect(tab.summaries()).toEqual(['From B', 'From both']);
  await goOnline();
  await drain(2000);
  expect(backend.writes.map(([line]) => line)).toEqual([
    `POST ${LIST}`,
    `PATCH ${ONE}`,
    `PATCH ${LIST}/11`,
    `DELETE ${LIST}/2`,
  ]);
  for (const tab of [a, b]) expect([tab.rows.value, tab.waiting()]).toEqual([backend.notes, []]);
});

describe('refuses', () => {
  const start =
    (...plugins) =>
    () =>
      createClient({ configuration: { entities, plugins } });

  it.each([
    [
      'an outbox without persist',
      start(outbox({ entities: ['note'] })),
      /outbox keeps its writes with persist/,
    ],
    ['no entities', () => outbox({}), /whose writes may wait/],
    ['an unknown option', () => outbox({ entities: [], entity: 1 }), /"entity" is no option/],
    ['a header with a space', () => outbox({ entities: [], idempotencyHeader: 'a b' }), /header's name/],
    ['a misspelt entity', start(outbox({ entities: ['nore'] }), persist({ user: null })), /"nore".*"note"/],
    [
      'an excluded entity',
      start(outbox({ entities: ['note'] }), persist({ user: null, exclude: ['notes'] })),
      /excludes/,
    ],
  ])('%s', (_, action, message) => {
    expect(action).toThrow(message);
  });

  it('useOutbox without the plugin', () => {
    jest.spyOn(console, 'error').mockImplementation(() => undefined);
    expect(() => openTab().use(useOutbox)).toThrow(/needs the plugin/);
  });
});
