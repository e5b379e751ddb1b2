// Nothing old wins.
import { combineReducers } from 'redux';
import { reducer } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, createStore, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const ONE = { id: 1, parentId: 1 };

it('says "new" everywhere when an earlier list answers "old" after the note', async () => {
  const app = createApp();
  const list = app.list('notes', { parentId: 1, load: true });
  const one = await app.note({ summary: 'new' });
  await api.reply(`GET ${LIST}`, [note(1, { summary: 'old' }), note(2)]);
  expect([one.value.summary, list.value]).toEqual(['new', [note(1, { summary: 'new' }), note(2)]]);
});

it("keeps a later list's fields, and adds the rest, when an earlier full load answers last", async () => {
  const app = createApp();
  const one = app.entity('note', { ...ONE, load: true });
  await app.notes([1]);
  await api.reply(`GET ${URL}`, note(1, { summary: 'old', body: 'long' }));
  expect(one.value).toEqual(note(1, { body: 'long' }));
});

it('merges a short row, and lets a full load replace the record', async () => {
  const app = createApp();
  const one = await app.note({ body: 'long', summary: 'old' });
  await app.notes([1]);
  expect(one.value).toEqual(note(1, { body: 'long' }));
  await settle(() => one.refresh());
  await api.reply(`GET ${URL}`, note(1));
  expect(one.value).toEqual(note(1));
});

it.each([
  [
    'a confirmed write',
    async (_, one) => (
      await settle(() => (one.edit({ summary: 'new' }), one.save())),
      api.reply(`PATCH ${URL}`, undefined, 204)
    ),
  ],
  ['a push', (app) => settle(() => app.client.receive('note', { id: 1, summary: 'new' }, ONE))],
])('does not let earlier reads undo %s', async (_, change) => {
  const app = createApp();
  const [one, list] = [await app.note(), await app.notes([1])];
  await settle(() => (one.refresh(), list.refresh()));
  await change(app, one);
  await api.reply(`GET ${URL}`, note(1));
  await api.reply(`GET ${LIST}`, [note(1)]);
  expect(one.value.summary).toBe('new');
});

it('lets a read that starts after a write win over it', async () => {
  const one = await createApp().note();
  await settle(() => (one.edit({ summary: 'mine' }), one.save()));
  await api.reply(`PATCH ${URL}`, undefined, 204);
  await settle(() => one.refresh());
  await api.reply(`GET ${URL}`, note(1, { summary: 'later' }));
  expect(one.value.summary).toBe('later');
});

it('does not bring a deleted record back, and does not fetch it again', async () => {
  const app = createApp();
  const [one, list] = [await app.note(), await app.notes([1, 2])];
  await settle(() => (one.refresh(), list.refresh(), one.del()));
  await api.reply(`DELETE ${URL}`, undefined, 204);
  await api.reply(`GET ${URL}`, note(1));
  await api.reply(`GET ${LIST}`, [note(1), note(2)]);
  const again = app.entity('note', { ...ONE, load: true });
  await settle(() => (app.client.receive('note', note(1), ONE), app.client.invalidate('note')));
  expect([list.ids, one.deleted, again.pending, again.value, api.open]).toEqual([[2], true, false, null, []]);
});

it("does not bring back an evicted record by a save's reply, nor a deleted parent's children", async () => {
  const app = createApp();
  const one = await app.note();
  const list = app.list('notes', { parentId: 1, load: true });
  await settle(() => (one.edit({ a: 1 }), one.save(), app.client.evict('board', { id: 1 })));
  await api.reply(`PATCH ${URL}`, note(1, { a: 1 }));
  await api.reply(`GET ${LIST}`, [note(2)]);
  expect([one.value, list.ids, list.pending]).toEqual([null, [], false]);
});

it('keeps a created record in a list whose earlier reply lacks it', async () => {
  const app = createApp();
  const list = app.list('notes', { parentId: 1, load: true });
  await settle(() => app.client.entity('note', { parentId: 1, create: true }).save());
  await api.reply(`POST ${LIST}`, note(7));
  await api.reply(`GET ${LIST}`, [note(1)]);
  expect(list.ids).toEqual([1, 7]);
});

it("sends one record's writes one at a time, in order, also past a failure", async () => {
  const one = await createApp().note();
  await settle(() => (one.edit({ a: 1 }), one.save(), one.edit({ b: 2 }), one.save(), one.del()));
  expect(api.open).toEqual([`PATCH ${URL}`]);
  expect((await api.reply(`PATCH ${URL}`, {}, 500)).body).toEqual({ a: 1 });
  expect(api.open).toEqual([`PATCH ${URL}`]);
  expect((await api.reply(`PATCH ${URL}`, note(1, { a: 1, b: 2 }))).body).toEqual({ a: 1, b: 2 });
  expect(api.open).toEqual([`DELETE ${URL}`]);
});

it.each([
  ['save', ONE, `PATCH ${URL}`],
  ['save', { parentId: 1, create: true }, `POST ${LIST}`],
  ['del', ONE, `DELETE ${URL}`],
])('sends one request for a double click on %s of %j', async (method, entry, line) => {
  const callback = jest.fn();
  const one = createApp().entity('note', {
    ...entry,
    onUpdate: callback,
    onCreate: callback,
    onDel: callback,
  });
  let results;
  await settle(() => (one.edit({ a: 1 }), (results = [one[method](), one[method]()])));
  await api.reply(line, note(1, { a: 1 }));
  expect((await Promise.all(results)).map(({ ok }) => ok)).toEqual([true, true]);
  expect([api.lines, callback.mock.calls.length]).toEqual([[line], 1]);
});

describe.each([
  ['client.reset()', (app) => app.client.reset()],
  ["a reset of the app's root reducer", (app) => app.store.dispatch({ type: 'logout' })],
])('after %s', (_, logOut) => {
  const root = combineReducers({ reflorp: reducer });
  const create = () =>
    createApp(
      {},
      {
        store: createStore({
          reducer: (state, action) => root(action.type === 'logout' ? undefined : state, action),
        }),
      },
    );

  it('shows and sends nothing of the former user, and loads again', async () => {
    const app = create();
    const onUpdate = jest.fn();
    const one = await app.note({ summary: 'secret' }, { onUpdate });
    let queued;
    await settle(
      () => (
        one.refresh(),
        one.edit({ a: 'secret' }),
        one.save(),
        one.edit({ b: 'secret' }),
        (queued = one.save()),
        one.edit({ c: 'secret' })
      ),
    );
    const [read, write] = [await api.take(`GET ${URL}`), await api.take(`PATCH ${URL}`)];
    await settle(() => logOut(app));
    expect([one.pending, one.value, one.draft.value, one.saving, read.aborted, write.aborted]).toEqual([
      true,
      null,
      {},
      false,
      true,
      false,
    ]);

    await write.reply(note(1, { a: 'secret' }));
    await read.reply(note(1, { summary: 'secret' }));
    expect(api.open).toEqual([`GET ${URL}`]);
    await api.reply(`GET ${URL}`, note(1));
    expect([one.value, (await queued).ok, onUpdate.mock.calls]).toEqual([note(1), false, []]);
    expect(JSON.stringify(app.store.getState())).not.toContain('secret');
  });

  it('loads nothing for a page that the logout unmounts', async () => {
    const app = create();
    const one = await app.note();
    await settle(() => logOut(app));
    await api.take(`GET ${URL}`);
    await settle(one.unmount);
    expect(api.exchanges.at(-1).aborted).toBe(true);
  });
});

it("does not send a write with the next user's token", async () => {
  let giveToken;
  const app = createApp({ request: { headers: () => new Promise((resolve) => (giveToken = resolve)) } });
  const one = app.entity('note', ONE);
  await settle(() => (one.edit({ a: 'secret' }), one.save(), app.client.reset()));
  await settle(() => giveToken({ authorization: 'next' }));
  expect(api.lines).toEqual([]);
});

it("does not let a create's late reply undo the read-back of a later save", async () => {
  const app = createApp();
  const list = await app.notes([]);
  const form = app.entity('note', { create: true, parentId: 1 });
  await settle(() => (form.edit({ summary: 'Note 1' }), form.save()));
  const create = await api.take(`POST ${LIST}`);
  await settle(list.refresh);
  await api.reply(`GET ${LIST}`, [note(1)]);
  const one = app.entity('note', ONE);
  await settle(() => (one.edit({ summary: 'New' }), one.save()));
  await api.reply(`PATCH ${URL}`, note(1));
  await create.reply(note(1), 201);
  await api.reply(`GET ${URL}`, note(1, { summary: 'New' }));
  expect([one.value.summary, one.fieldErrors]).toEqual(['New', {}]);
});
