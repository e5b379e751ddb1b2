// What a write's reply does not show is presumed, read back and judged.
import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEntity } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, createStore, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const ONE = { id: 1, parentId: 1 };
const NOT_SAVED = { message: 'The server did not save this.' };

/** Saves a path, and has the PATCH answered. The result is boxed, since it may not have come yet. */
async function save(one, path, value, body?, status = body === undefined ? 204 : 200) {
  let result;
  await settle(() => (one.set(path, value), (result = one.save())));
  const { body: sent } = await api.reply(`PATCH ${URL}`, body, status);
  return { result, sent };
}
const readBack = (fields) => api.reply(`GET ${URL}`, note(1, fields));

describe('a presumption', () => {
  it.each([[undefined], [{ ok: true }], [{ id: 1 }], [{ id: 1, updatedAt: 'now' }]])(
    'shows after %j, and gives way to the read-back, which nothing waits for',
    async (body) => {
      const one = await createApp().note({ status: { id: 1 } });
      const { result } = await save(one, 'status_id', 2, body);
      expect([(await result).ok, one.value.status_id, one.dirty, one.loading]).toEqual([
        true,
        2,
        false,
        false,
      ]);
      await readBack({ status: { id: 2 } });
      expect([one.value, one.fieldErrors]).toEqual([note(1, { status: { id: 2 } }), {}]);
    },
  );

  it('is not made where the reply carries what was sent', async () => {
    const one = await createApp().note();
    await save(one, 'summary', ' New ', note(1, { summary: 'New' }));
    expect(api.open).toEqual([]);
  });

  it.each([
    ['a failed read-back', {}],
    ['readBack: false', { readBack: false }],
  ])('stays after %s, and makes no later save a no-op', async (_, options) => {
    const one = await createApp(options).note({ style: { a: 1 } });
    for (const [path, sent] of [
      ['status_id', { status_id: 2 }],
      ['style.a', { style: { a: 2 } }],
    ]) {
      for (let round = 0; round < 2; round++) {
        expect((await save(one, path, 2)).sent).toEqual(sent);
        if (options.readBack !== false) await api.reply(`GET ${URL}`, {}, 500);
      }
    }
    expect([one.value.status_id, one.rejected, one.draft.rejected, api.open]).toEqual([2, false, false, []]);
  });

  it('shows what was typed after a create that answers with an id, and then what the server has', async () => {
    const app = createApp();
    const list = await app.notes([]);
    const draft = app.entity('note', { parentId: 1, create: true });
    await settle(() => (draft.edit({ summary: 'Typed', password: 'hidden' }), draft.save()));
    await api.reply(`POST ${LIST}`, { id: 7 }, 201);
    expect(list.value).toEqual([{ id: 7, summary: 'Typed' }]);
    await api.reply(`GET ${LIST}/7`, { id: 7, summary: 'Other', done: false });
    expect([list.value, draft.dirty]).toEqual([[{ id: 7, summary: 'Other', done: false }], false]);
  });

  it('takes away what a cleared id stood for, also from a record that only a list has brought', async () => {
    const app = createApp();
    app.list('notes', { parentId: 1, load: true });
    await api.reply(`GET ${LIST}`, [note(1, { assignee: { id: 5 } })]);
    const one = app.entity('note', ONE);
    await save(one, 'assignee_id', null);
    await readBack({});
    expect(one.value).toEqual(note(1));
  });

  it('is no conflict with what is typed on, when the server has normalised it', async () => {
    const one = await createApp().note();
    await save(one, 'summary', 'buy ');
    await settle(() => one.edit({ summary: 'buy milk' }));
    await readBack({ summary: 'buy' });
    expect([one.conflicts, one.changes]).toEqual([{}, { summary: 'buy milk' }]);
  });

  it('holds the next write back under a lock, and only there', async () => {
    const free = await createApp().note();
    await save(free, 'a', 1);
    await save(free, 'b', 1);
    api.reset();
    const one = await createApp({ lock: { field: 'v' } }).note({ v: 1 });
    await save(one, 'a', 1);
    await settle(() => (one.edit({ b: 1 }), one.save()));
    expect(api.open).toEqual([`GET ${URL}`]);
    await readBack({ a: 1, v: 2 });
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ b: 1, v: 2 });
  });

  it.each([
    [(one) => one.del(), `DELETE ${URL}`],
    [(one) => one.call('pin'), `POST ${URL}/pin`],
  ])('holds any other write back under a lock too (%#)', async (write, line) => {
    const one = await createApp({ lock: { field: 'v' } }).note({ v: 1 });
    await save(one, 'a', 1);
    await settle(() => write(one));
    expect(api.open).toEqual([`GET ${URL}`]);
    await readBack({ a: 1, v: 2 });
    expect(api.open).toEqual([line]);
  });

  it('is judged after a page reload, whatever staleTime says', async () => {
    const app = createApp();
    await save(await app.note(), 'summary', 'New');
    const preloadedState = JSON.parse(JSON.stringify(app.store.getState()));
    api.reset();
    const one = await createApp({ staleTime: Infinity }, { store: createStore({ preloadedState }) }).note();
    expect([one.changes, one.fieldErrors]).toEqual([{ summary: 'New' }, { summary: NOT_SAVED }]);
  });
});

describe('an ignored edit', () => {
  const tasks = [
    { id: 1, label: 'A', done: false },
    { id: 2, label: 'B', done: false },
  ];

  it('is in the draft with an error after the read-back', async () => {
    const priority = { id: 2, name: 'Normal' };
    const one = await createApp().note({ priority });
    await save(one, 'priority.id', 3);
    await readBack({ priority });
    expect([one.value.priority, one.draft.value.priority.id]).toEqual([priority, 3]);
    expect([one.fieldErrors, one.conflicts]).toEqual([{ 'priority.id': NOT_SAVED }, {}]);
  });

  it.each([
    ['tasks.0.label', 'Typed', { tasks }, 'tasks.0.label'],
    ['tasks.2', { label: 'New' }, { tasks }, 'tasks'],
    ['position.x', 5, { position: null }, 'position.x'],
    ['summary', '', {}, 'summary'],
  ])(
    'fails the save of %s whose reply and read-back show the former value',
    async (path, value, fields, name) => {
      const onUpdate = jest.fn();
      const one = await createApp().note(fields, { onUpdate });
      const { result } = await save(one, path, value, note(1, fields));
      const typed = one.draft.value;
      expect(one.saving).toBe(true);
      await readBack(fields);
      expect(await result).toMatchObject({ failure: { kind: 'http', status: 200, method: 'PATCH' } });
      expect([one.draft.value, one.fieldErrors, onUpdate.mock.calls]).toEqual([
        typed,
        { [name]: NOT_SAVED },
        [],
      ]);
    },
  );

  it('is the one part of an array that the server has left out', async () => {
    const one = await createApp().note({ tasks });
    await save(one, 'tasks', [{ id: 1, label: 'Typed', done: true }, tasks[1]]);
    await readBack({ tasks: [tasks[1], { id: 1, label: 'Typed', done: false }] });
    expect([one.fieldErrors, one.draft.value.tasks[1].done]).toEqual([{ 'tasks.1.done': NOT_SAVED }, true]);
  });

  it('is found behind a second write that the server ignores too', async () => {
    const one = await createApp().note({ a: 0, style: { x: 0, y: 0 } });
    for (const [path, value] of [
      ['a', 1],
      ['a', 2],
      ['style.x', 1],
      ['style.y', 1],
    ])
      await save(one, path, value);
    while (api.open.length) await readBack({ a: 0, style: { x: 0, y: 1 } });
    expect(one.changes).toEqual({ a: 2, style: { x: 1, y: 1 } });
  });

  it('is found again when it is sent again behind a write that has carried it', async () => {
    const one = await createApp().note({ style: { x: 0, y: 0 } });
    await save(one, 'style.x', 1);
    await settle(() => (one.set('style.y', 1), one.save()));
    await readBack({ style: { x: 0, y: 0 } });
    await api.reply(`PATCH ${URL}`, undefined, 204);
    await settle(() => one.save({ preventDefault() {} }));
    await api.reply(`PATCH ${URL}`, undefined, 204);
    while (api.open.length) await readBack({ style: { x: 0, y: 1 } });
    expect(one.fieldErrors).toEqual({ 'style.x': NOT_SAVED });
  });

  it('is found where a write in between has carried an earlier value of it', async () => {
    const one = await createApp().note({ style: { x: 0, y: 0 } });
    await save(one, 'style.x', 1);
    await settle(() => (one.set('style.y', 1), one.save(), one.set('style.x', 2), one.save()));
    await readBack({ style: { x: 0, y: 0 } });
    await api.reply(`PATCH ${URL}`, undefined, 204);
    await api.reply(`PATCH ${URL}`, undefined, 204);
    while (api.open.length) await readBack({ style: { x: 0, y: 1 } });
    expect([one.draft.value.style, one.fieldErrors]).toEqual([{ x: 2, y: 1 }, { 'style.x': NOT_SAVED }]);
  });

  it('keeps the draft, without that error, if a doubtful reply cannot be checked', async () => {
    const one = await createApp().note();
    const { result } = await save(one, 'summary', 'New', note(1));
    await api.reply(`GET ${URL}`, {}, 500);
    expect([(await result).failure.message, one.changes, one.fieldErrors]).toEqual([
      expect.stringContaining('could not be read back'),
      { summary: 'New' },
      {},
    ]);
  });

  it('goes with its error once a later read shows it', async () => {
    const one = await createApp().note();
    await save(one, 'summary', 'New ');
    await readBack({});
    await settle(() => one.refresh());
    await readBack({ summary: 'New' });
    expect([one.dirty, one.fieldErrors, one.draft.rejected]).toEqual([false, {}, false]);
  });

  it("is sent again only by the user's own save, or once it is edited again", async () => {
    const app = createApp();
    const one = await app.note({ a: 0, b: 0 });
    await save(one, 'a', 1);
    await readBack({ a: 0, b: 0 });
    expect([(await one.save()).ok, api.open]).toEqual([false, []]);
    const { result, sent } = await save(one, 'b', 1, note(1, { a: 0, b: 1 }));
    expect([sent, (await result).ok, one.fieldErrors]).toEqual([{ b: 1 }, true, { a: NOT_SAVED }]);

    function Save() {
      const { save } = useEntity('note', ONE);
      return <button onClick={() => save()}>Save</button>;
    }
    app.render(<Save />);
    await userEvent.click(screen.getByText('Save'));
    expect([(await api.reply(`PATCH ${URL}`, undefined, 204)).body, one.fieldErrors]).toEqual([{ a: 1 }, {}]);
    await readBack({ a: 0, b: 1 });
    expect((await save(one, 'a', 1)).sent).toEqual({ a: 1 });
  });
});

describe('there is no alarm', () => {
  it.each([
    ['abc', ' ABC '],
    [1.5, '1.50'],
    ['2.00', 2],
    [1, true],
    [null, ''],
    ['2024-01-02', '2024-01-02T00:00:00.000Z'],
    ['2024-01-02T10:00:00Z', '2024-01-02T11:00:00.250+01:00'],
    [['a'], [' A']],
  ])('where %j stays for %j', async (former, typed) => {
    const one = await createApp().note({ a: former });
    await save(one, 'a', typed);
    await readBack({ a: former });
    expect([one.dirty, one.fieldErrors]).toEqual([false, {}]);
  });

  it.each([
    ['a number that is clamped', 'a', { a: 10 }, undefined],
    ['a field that the server does not show', 'comment', { a: 0 }, undefined],
    ['a password that it masks', 'password', { a: 0 }, undefined],
    ['a 202', 'a', { a: 0 }, 202],
  ])('for %s', async (_, path, fields, status) => {
    const one = await createApp().note({ a: 0, password: '***' });
    await save(one, path, 99, undefined, status);
    await readBack({ ...fields, password: '***' });
    expect([one.dirty, one.fieldErrors]).toEqual([false, {}]);
  });

  it.each([
    ['edited', (one) => one.edit({ a: 2 }), { a: 2 }],
    ['reset', (one) => one.reset(), {}],
  ])('for a field that was %s since', async (_, change, changes) => {
    const one = await createApp().note({ a: 0 });
    await save(one, 'a', 1);
    await settle(() => change(one));
    await readBack({ a: 0 });
    expect([one.changes, one.fieldErrors, one.conflicts]).toEqual([changes, {}, {}]);
  });

  it.each([['New'], ['NOTE 1']])('where the reply to %j is the record from before', async (summary) => {
    const one = await createApp().note();
    const { result } = await save(one, 'summary', summary, note(1));
    await readBack({ summary });
    expect([(await result).ok, one.value.summary, one.dirty]).toEqual([true, summary, false]);
  });

  it('from a load that started before the write, nor from a late push', async () => {
    const app = createApp();
    const one = await app.note();
    await settle(() => one.refresh());
    await save(one, 'summary', 'New');
    await readBack({});
    await settle(() => app.client.receive('note', note(1), ONE));
    await readBack({ summary: 'New' });
    expect([one.dirty, one.fieldErrors]).toEqual([false, {}]);
  });

  it('with readBack: false', async () => {
    const one = await createApp({ readBack: false }).note();
    const { result } = await save(one, 'summary', 'New', note(1));
    expect([(await result).ok, one.dirty, api.open]).toEqual([true, false, []]);
  });
});
