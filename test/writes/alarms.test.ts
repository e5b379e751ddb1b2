// "The server did not save this" needs a real loss, and never blocks the user's other changes.
import { api, settle } from '../support/api';
import { createApp, entities, note } from '../support/app';

const URL = '/boards/1/notes/1';
const CLICK = { type: 'click', preventDefault() {} };
const NOT_SAVED = { message: 'The server did not save this.' };
const withNote = (options) => createApp({ entities: { ...entities, note: { parent: 'board', ...options } } });

/** Submits some fields to a server that then has `stored`, and answers with the record or with a 204. */
async function submit(one, fields, stored, status = 200) {
  let result;
  api.serve(({ line }) =>
    line.startsWith('PATCH') && status === 204 ? new Response(null, { status }) : note(1, stored),
  );
  await settle(() => (one.edit(fields), (result = one.save(CLICK))));
  await settle();
  return (await result).ok;
}

describe.each([200, 204])('after a %i', (status) => {
  it.each([
    ['20.00', 19.999],
    ['09:30:00', '09:30'],
    ['spring-sale', 'spring-sale!'],
    ['R&amp;D', 'R&D'],
    [[1, 2], [2, 1]],
    [[1, 2], [{ id: 1, text: 'changed' }, { id: 2 }]],
    [['a', 'b'], 'a,b'],
    [{ rendered: 'Hi' }, 'Hi'],
    [['20.00', 'ff0000'], [19.999, '#ff0000']],
    [{ price: '20.00' }, { price: 19.999 }],
    [{ id: 1, name: 'Ann' }, { id: 1 }],
    [{ id: 1, name: 'Ann' }, { connect: [1] }],
    [[{ id: 1, at: '09:30:00' }], [{ id: 1, at: '09:30' }]],
  ])('%j shows, with no alarm, for a sent %j', async (stored, typed) => {
    const onUpdate = jest.fn();
    const one = await createApp().note({ a: stored }, { onUpdate });
    expect(await submit(one, { a: typed }, { a: stored }, status)).toBe(true);
    expect([one.draft.value.a, one.dirty, one.fieldErrors, onUpdate.mock.calls.length]).toEqual([stored, false, {}, 1]);
  }); // prettier-ignore

  it.each([
    ['20.00', 19.99, 'a'],
    [5, -5, 'a'],
    ['09:30:00', '09:31', 'a'],
    [[1, 2], [1, 3], 'a'],
    [[1, 2], [], 'a'],
    [{ id: 1 }, null, 'a'],
    [null, { id: 1 }, 'a.id'],
    [{ x: 1, y: 1 }, { x: 1 }, 'a.y'],
    [[{ id: 1 }, { id: 2 }], [{ id: 2 }, { id: 1 }], 'a'],
    [[{ id: 1, n: '2.00', on: true }], [{ id: 1, n: 1.999, on: false }], 'a.0.on'],
  ])('%j for a sent %j is a loss', async (stored, typed, path) => {
    const one = await createApp().note({ a: stored });
    await submit(one, { a: typed }, { a: stored }, status);
    expect([one.draft.value.a, one.fieldErrors]).toEqual([typed, { [path]: NOT_SAVED }]);
  }); // prettier-ignore

  it('an unchecked field is never called unsaved, at any depth, and the others still are', async () => {
    const stored = { email: 'old@example.com', keys: [{ id: 1, token: '***', name: 'A' }], plan: 'free' };
    const one = await withNote({ unchecked: ['email', 'keys.token'] }).note(stored);
    const typed = { email: 'new@example.com', keys: [{ id: 1, token: 'abc', name: 'A' }] };
    expect(await submit(one, typed, stored, status)).toBe(true);
    expect([one.value, one.dirty]).toEqual([note(1, stored), false]);
    await submit(one, { plan: 'pro', keys: [{ id: 1, token: 'abc', name: 'B' }] }, stored, status);
    expect(one.fieldErrors).toEqual({ plan: NOT_SAVED, 'keys.0.name': NOT_SAVED });
  });
});

it('refuses an unchecked that is no array', () => {
  expect(() => withNote({ unchecked: 'email' })).toThrow('"unchecked" of "note" must be an array');
});

describe('an edit that the server really ignores', () => {
  it('fails its first save, and a save of nothing else, but not a save that stores something', async () => {
    const onUpdate = jest.fn();
    const one = await createApp().note({ plan: 'free', title: 'A' }, { onUpdate });
    expect(await submit(one, { plan: 'pro', title: 'B' }, { plan: 'free', title: 'B' })).toBe(false);
    expect(await submit(one, {}, { plan: 'free', title: 'B' })).toBe(false);
    expect(onUpdate).not.toHaveBeenCalled();
    expect(await submit(one, { title: 'C' }, { plan: 'free', title: 'C' })).toBe(true);
    expect([one.changes, one.fieldErrors, onUpdate.mock.calls]).toEqual([
      { plan: 'pro' },
      { plan: NOT_SAVED },
      [[note(1, { plan: 'free', title: 'C' })]],
    ]);
    expect(await submit(one, { plan: 'gold', title: 'D' }, { plan: 'free', title: 'D' })).toBe(false);
  });

  it('does not block the other rows of its array', async () => {
    const tasks = (label, done, other = false) => [
      { id: 1, label, done: other },
      { id: 2, label: 'B', done },
    ];
    const one = await createApp().note({ tasks: tasks('A', false) });
    expect(await submit(one, { tasks: tasks('A', true) }, { tasks: tasks('A', false) })).toBe(false);
    expect(await submit(one, { tasks: tasks('New', true) }, { tasks: tasks('New', false) })).toBe(true);
    expect([one.changes, one.fieldErrors]).toEqual([
      { tasks: tasks('New', true) },
      { 'tasks.1.done': NOT_SAVED },
    ]);
    expect(await submit(one, { tasks: tasks('Newer', true, true) }, { tasks: tasks('Newer', false) })).toBe(
      false,
    );
  });
});

describe('a record that is gone', () => {
  async function saveAndReadBack(one, status, reply?) {
    await settle(() => (one.edit({ summary: 'New' }), one.save()));
    await api.reply(`PATCH ${URL}`, reply, reply ? 200 : 204);
    await api.reply(`GET ${URL}`, { message: 'No such note.' }, status);
  }

  it.each([[403], [404], [410], [404, note(1)]])(
    'shows the %i of the read-back, and keeps what was typed',
    async (...args) => {
      const one = await createApp().note();
      await saveAndReadBack(one, args[0], args[1]);
      expect([one.reason, one.failure.status, one.draft.value.summary]).toEqual([
        'No such note.',
        args[0],
        'New',
      ]);
      await settle(() => one.refresh());
      await api.reply(`GET ${URL}`, note(1));
      expect(one.rejected).toBe(false);
    },
  );

  it('is not a record that the server cannot load just now', async () => {
    const one = await createApp().note();
    await saveAndReadBack(one, 500);
    expect(one.rejected).toBe(false);
  });

  it.each([
    ['a list', {}],
    ['initialData', { initialData: note(1) }],
  ])('is not a record from %s, which may have no route', async (_, entry) => {
    const app = createApp();
    await app.notes([1]);
    const one = app.entity('note', { id: 1, parentId: 1, ...entry });
    await saveAndReadBack(one, 404);
    expect(one.rejected).toBe(false);
  });

  it('is a record from initialData that has been loaded since', async () => {
    const one = createApp().entity('note', { id: 1, parentId: 1, initialData: note(1) });
    await settle(() => one.refresh());
    await api.reply(`GET ${URL}`, note(1));
    await saveAndReadBack(one, 404);
    expect(one.rejected).toBe(true);
  });
});
