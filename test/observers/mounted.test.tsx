import { reflorp } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const ONE = { id: 1, parentId: 1 };

it('tells a callback that runs after the unmount, through the state object of an old render', async () => {
  const heard = [];
  const one = await createApp().note({}, { onUpdate: () => heard.push(state.mounted) });
  const { state } = one;
  for (const leave of [() => {}, one.unmount]) {
    await settle(() => (state.edit({ summary: `${heard.length}` }), state.save(), leave()));
    await api.reply('PATCH /boards/1/notes/1', note(1, { summary: `${heard.length}` }));
  }
  expect(heard).toEqual([true, false]);
});

it.each([
  ['another query', { ...ONE, query: { a: 1 } }, true],
  ['another option', { ...ONE, poll: 1000 }, true],
  ['another record', { ...ONE, id: 2 }, false],
])('after a render with %s, in a hook and in the HOC', async (_, entry, isMounted) => {
  const app = createApp();
  const one = app.entity('note', ONE);
  const states = [one.state];
  const Note = reflorp((props) => ({ note: props.entry }))(({ note }) => void states.push(note));
  const { rerender } = app.render(<Note entry={ONE} />);
  const before = states.slice(0, 2);
  await settle(() => (one.rerender(entry), rerender(<Note entry={entry} />)));
  expect([...before, one].map(({ mounted }) => mounted)).toEqual([isMounted, isMounted, true]);
});

it('is true for a list and an idle entry, and false outside React', () => {
  const app = createApp();
  const idle = app.entity('note', { id: null });
  expect(
    [app.list('boards', {}), idle, app.client.entity('note', ONE)].map(({ mounted }) => mounted),
  ).toEqual([true, true, false]);
  idle.unmount();
  expect(idle.mounted).toBe(false);
});

it("is the creating entry's on the state that onCreate gets", async () => {
  let created;
  const draft = createApp().entity('board', { create: true, onCreate: (state) => (created = state) });
  await settle(() => draft.save());
  await api.reply('POST /boards', { id: 1 });
  expect(created.mounted).toBe(true);
  draft.unmount();
  expect(created.mounted).toBe(false);
});
