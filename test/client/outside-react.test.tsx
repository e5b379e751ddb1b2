import { useSelector } from 'react-redux';
import { createSelectors, useEntity } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, entities, note } from '../support/app';

it('renders at once, and fetches nothing, on a route that a loader has preloaded', async () => {
  const app = createApp({ staleTime: 10_000 });
  api.serve(() => ({ id: 1, title: 'Plans' }));
  expect(await app.client.load('board', { id: 1, then: ({ title }) => title })).toBe('Plans');
  const Board = () => useEntity('board', { id: '1', load: true }).value.title;
  app.render(<Board />);
  await app.client.load('board', { id: 1 });
  expect([document.body.textContent, api.lines]).toEqual(['Plans', ['GET /boards/1']]);
});

it('loads and saves through the state objects of a script', async () => {
  const { client } = createApp();
  expect(client.list('notes', { parentId: 1, load: true }).pending).toBe(true);
  await api.reply('GET /boards/1/notes', [note(1)]);
  const one = client.entity('note', { id: 1, parentId: 1 });
  one.edit({ done: true });
  const result = one.save();
  await api.reply('PATCH /boards/1/notes/1', {});
  expect([await result, client.list('notes', { parentId: 1 }).value]).toEqual([
    { ok: true, value: note(1, { done: true }) },
    [note(1, { done: true })],
  ]);
});

it('gives useSelector memoised values, with optimistic writes and without drafts', async () => {
  const app = createApp({ optimistic: true }, { strict: false });
  const { selectEntity, selectList } = createSelectors({ entities });
  const seen = [];
  function Reader() {
    const list = useSelector((state) => selectList(state, 'notes', { parentId: 1 }));
    const one = useSelector((state) => selectEntity(state, 'note', { id: 1, parentId: 1 }));
    seen.push([list, one]);
  }
  app.render(<Reader />);
  await app.notes([1, 2]);
  const one = app.client.entity('note', { id: 1, parentId: 1 });
  await settle(() => one.edit({ done: true }));
  await settle(() => one.save());
  await settle(() => app.client.receive('board', { id: 5 }));
  await api.reply('PATCH /boards/1/notes/1', {});
  const done = note(1, { done: true });
  expect(seen).toEqual([
    [null, null],
    [[note(1), note(2)], note(1)],
    [[done, note(2)], done],
  ]);
});
