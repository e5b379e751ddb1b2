import { memo } from 'react';
import { useEntity, useEntityList } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, createStore, note, range } from '../support/app';

/** A list of rows, and the names of what has rendered since it was last asked. */
async function mountRows(count, readOwner = (notes) => notes.ids) {
  const actions = [];
  const store = createStore({
    middleware: () => [() => (next) => (action) => (actions.push(action.type), next(action))],
  });
  const app = createApp({}, { strict: false, store });
  const renders = [];
  const states = {};
  const Row = memo(function Row({ id }) {
    renders.push(id);
    return (states[id] = useEntity('note', { id, parentId: 1 })).value.summary;
  });
  function Owner() {
    renders.push('owner');
    states.list = useEntityList('notes', { parentId: 1, load: true });
    readOwner(states.list);
    return states.list.ids.map((id) => <Row key={id} id={id} />);
  }
  app.render(<Owner />);
  await api.reply(
    'GET /boards/1/notes',
    range(1, count).map((id) => note(id)),
  );
  renders.length = 0;
  return { app, states, actions, rendered: () => renders.splice(0) };
}

async function rename(state, id) {
  await settle(() => (state.edit({ summary: 'New' }), state.save()));
  await api.reply(`PATCH /boards/1/notes/${id}`, note(id, { summary: 'New' }));
}

it('renders one row, once, for a save among 1,000', async () => {
  const { states, rendered } = await mountRows(1000);
  await rename(states[500], 500);
  expect(rendered()).toEqual([500]);
});

it('renders the owner too if it has read value, and keeps the other records the same objects', async () => {
  const { states, rendered } = await mountRows(3, (notes) => notes.value);
  const before = states.list.value;
  await rename(states[2], 2);
  expect(rendered()).toEqual(['owner', 2]);
  expect(states.list.value.map((record, index) => record === before[index])).toEqual([true, false, true]);
});

it('renders the owner and the 50 new rows for a next page', async () => {
  const { states, rendered } = await mountRows(1000);
  await settle(() => states.list.more());
  await api.reply(
    'GET /boards/1/notes?page=2',
    range(1001, 1050).map((id) => note(id)),
  );
  expect(rendered()).toEqual(['owner', ...range(1001, 1050)]);
});

it('renders nothing for an unrelated action, a draft, or a reload that brings equal data', async () => {
  const { app, states, rendered } = await mountRows(3, (notes) => notes.value);
  await settle(
    () => (
      app.store.dispatch({ type: 'other' }),
      states[1].edit({ summary: 'Typed' }),
      states.list.refresh()
    ),
  );
  await api.reply('GET /boards/1/notes', [note(1), note(2), note(3)]);
  expect(rendered()).toEqual([]);
});

it('dispatches nothing for each reader', async () => {
  expect((await mountRows(1000)).actions).toEqual(['reflorp/loaded']);
});

it('gives a new state object for a change; the old one keeps what was read, and is current in the rest', async () => {
  const one = await createApp().note();
  const old = one.state;
  const { value, save } = old;
  await settle(() => one.edit({ summary: 'New' }));
  expect(one.state).toBe(old);
  expect(old.changes).toEqual({ summary: 'New' });
  await rename(old, 1);
  expect(one.state).not.toBe(old);
  expect(old.value).toBe(value);
  expect([one.value.summary, one.save]).toEqual(['New', save]);
});

it("does not render for a keystroke where only the draft's flags were read", async () => {
  const one = await createApp().note();
  const old = one.state;
  expect(old.draft.rejected).toBe(false);
  await settle(() => one.edit({ summary: 'a' }));
  expect(one.state).toBe(old);
  expect(old.draft.value.summary).toBe('a');
  await settle(() => one.edit({ summary: 'ab' }));
  expect([old.draft.value.summary, one.draft.value.summary]).toEqual(['a', 'ab']);
});

/** How many array items and object keys `next` holds outside of what it shares with `former`. */
function copied(former, next) {
  const shared = new Set();
  const note = (node) =>
    typeof node === 'object' && node && shared.add(node) && Object.values(node).forEach(note);
  const count = (node) =>
    typeof node !== 'object' || !node || shared.has(node)
      ? 0
      : Object.values(node).reduce((sum, child) => sum + 1 + count(child), 0);
  note(former);
  return count(next);
}

it('copies about a hundredth of a cache of 100,000 records for a save', async () => {
  const app = createApp({}, { store: createStore({ middleware: () => [] }) });
  const list = await app.notes(range(1, 100_000));
  const before = app.store.getState();
  await rename(app.entity('note', { id: 50_000, parentId: 1 }), 50_000);
  expect(list.ids).toHaveLength(100_000);
  expect(copied(before, app.store.getState())).toBeLessThan(1100);
});

it.each(['a/b', '100%', '%2F', 7])(
  'shows a change to the row with the id %s in a list that reads value',
  async (id) => {
    const app = createApp({ optimistic: true });
    const notes = await app.notes([1, id]);
    const one = app.entity('note', { id, parentId: 1 });
    const summaries = () => notes.value.map(({ summary }) => summary);
    expect(summaries()).toEqual(['Note 1', `Note ${id}`]);
    await settle(() => (one.edit({ summary: 'Typed' }), one.save()));
    expect(summaries()).toEqual(['Note 1', 'Typed']);
    await api.reply(`PATCH /boards/1/notes/${encodeURIComponent(id)}`, note(id, { summary: 'Saved' }));
    expect(summaries()).toEqual(['Note 1', 'Saved']);
  },
);

it('gives as the result of more() the rows of that moment, even if they are asked for later', async () => {
  const notes = await createApp().notes([1], { then: (rows) => rows.map(({ id }) => id) });
  const results = [];
  for (const page of [2, 3]) {
    await settle(() => notes.more().then((result) => results.push(result)));
    await api.reply(`GET /boards/1/notes?page=${page}`, [note(page)]);
  }
  expect(results).toEqual([
    { ok: true, value: [1, 2] },
    { ok: true, value: [1, 2, 3] },
  ]);
});

it('follows a then that is taken away and given again', async () => {
  const then = (rows) => rows.length;
  const notes = await createApp().notes([1], { then });
  const values = [notes.value];
  for (const next of [undefined, then]) {
    notes.rerender({ parentId: 1, load: true, then: next });
    values.push(notes.value);
  }
  expect(values).toEqual([1, [note(1)], 1]);
});
