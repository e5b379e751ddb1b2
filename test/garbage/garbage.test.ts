import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore, note, range } from '../support/app';

beforeEach(fakeTime);

const keysOf = (app) => JSON.stringify(app.store.getState()).match(/(?<="key":")[^"]+/g) ?? [];

/** How many entries the maps that hang off the store hold, whatever they are called. */
function bookkeeping(node, seen = new Set()) {
  if (typeof node !== 'object' || !node || seen.has(node)) return 0;
  seen.add(node);
  if (node instanceof Map || node instanceof Set) return node.size;
  return Reflect.ownKeys(node).reduce(
    (sum, key) => sum + bookkeeping(Object.getOwnPropertyDescriptor(node, key).value, seen),
    0,
  );
}

it('leaves, of 1,000 visited boards, only the dirty draft and its record', async () => {
  const app = createApp({}, { strict: false, store: createStore({ middleware: () => [] }) });
  const baseline = bookkeeping(app.store);
  api.serve(({ url }) =>
    url.pathname.endsWith('notes') ? [note(1), note(2)] : { id: +url.pathname.split('/').pop() },
  );
  const [board, notes] = [app.entity('board', {}), app.list('notes', { parentId: null })];
  for (const id of range(1, 1000)) {
    board.rerender({ id, load: true });
    notes.rerender({ parentId: id, load: true });
    await settle(
      () => id === 500 && app.client.entity('note', { id: 2, parentId: id }).edit({ summary: 'Typed' }),
    );
  }
  await settle(() => (board.unmount(), notes.unmount()));
  await elapse(299_999);
  expect(keysOf(app)).toHaveLength(4001);
  expect(bookkeeping(app.store)).toBeGreaterThan(baseline + 1000);
  await elapse(1);
  expect(keysOf(app)).toEqual(['board:500/note:2', 'board:500/note:2']);
  expect([bookkeeping(app.store), jest.getTimerCount()]).toEqual([baseline, 0]);
}, 120_000);

it('keeps what a reader, a list or a pending write holds, and collects it afterwards', async () => {
  const app = createApp({ gcTime: 1000 });
  const list = await app.notes([1, 2, 3]);
  const two = app.entity('note', { id: 2, parentId: 1 });
  await settle(() => (list.refresh(), app.client.entity('note', { id: 3, parentId: 1 }).del()));
  await api.reply('GET /boards/1/notes', [note(4)]);
  await elapse(1000);
  expect([
    list.value,
    two.value,
    keysOf(app).includes('board:1/note:1'),
    keysOf(app).includes('board:1/note:3'),
  ]).toEqual([[note(4)], note(2), false, true]);
  await api.reply('DELETE /boards/1/notes/3', {});
  await settle(() => (list.unmount(), two.unmount()));
  await elapse(1000);
  expect(keysOf(app)).toEqual([]);
});

it('keeps everything with a gcTime of Infinity', async () => {
  const app = createApp({ gcTime: Infinity });
  await settle((await app.note()).unmount);
  await elapse(2 ** 32);
  expect(keysOf(app)).toHaveLength(1);
});
