// `include` loads what is known only by id.
import { screen } from '@testing-library/react';
import { Suspense } from 'react';
import { useSuspenseEntity } from 'reflorp';
import { api, settle } from '../support/api';
import { range } from '../support/app';
import { createRelatedApp, loadNote, user } from '../support/relations';

const include = ['assignee', 'comments.author'];

it('is pending until each level has come, and does not fail for a related record', async () => {
  const app = createRelatedApp();
  const loaded = app.client.load('note', { id: 1, include });
  const note = await loadNote(app, { assigneeId: 5 }, { include });
  await api.reply('GET /users/5', user(5));
  await api.reply('GET /notes/1/comments', [
    { id: 1, author: 5 },
    { id: 2, author: 6 },
  ]);
  expect([note.pending, note.value, api.open]).toEqual([true, null, ['GET /users/6']]);
  await api.reply('GET /users/6', {}, 500);
  expect([note.fulfilled, note.value.comments.map(({ author }) => author), api.open]).toEqual([
    true,
    [user(5), { id: 6 }],
    [],
  ]);
  expect(await loaded).toEqual(note.value);

  await settle(() => note.refresh());
  await api.reply('GET /notes/1', { id: 1, assigneeId: 5 });
  expect([note.pending, api.open]).toEqual([false, ['GET /users/6']]);
});

it('suspends until then', async () => {
  const Name = () => useSuspenseEntity('note', { id: 1, include: ['assignee'] }).value.assignee.name;
  await settle(() =>
    createRelatedApp().render(
      <Suspense fallback="Wait">
        <Name />
      </Suspense>,
    ),
  );
  await api.reply('GET /notes/1', { id: 1, assigneeId: 5 });
  screen.getByText('Wait');
  await api.reply('GET /users/5', user(5));
  await screen.findByText('User 5');
  expect(api.lines).toHaveLength(2);
});

it('loads an id that comes later, and goes on showing the record', async () => {
  const app = createRelatedApp();
  const note = await loadNote(app, { assignee: user(5) }, { include: ['assignee'] });
  expect(note.pending).toBe(false);
  await settle(() => app.client.receive('note', { id: 1, assigneeId: 6 }));
  expect([note.pending, note.value.assignee]).toEqual([false, { id: 6 }]);
  await api.reply('GET /users/6', user(6));
  expect(note.value.assignee).toEqual(user(6));
});

describe('with idsParam', () => {
  const notes = range(1, 500).map((id) => ({ id, assigneeId: id % 250 }));

  it.each([
    [100, [100, 100, 50]],
    [60, [100, 100, 50, 40, 40]],
  ])('shares requests among 500 notes, where a page has %i', async (size, counts) => {
    const asked = [];
    api.serve(({ url }) => {
      const ids = url.searchParams.getAll('id');
      if (!ids.length) return notes;
      asked.push(ids.length);
      return ids.slice(0, size).map((id) => user(+id));
    });
    const rows = await createRelatedApp({ user: { idsParam: 'id' } }).client.load('notes', {
      include: ['assignee'],
    });
    expect([asked, rows.every(({ assignee }) => assignee.name)]).toEqual([counts, true]);
  });

  it('shares one among the entries that ask in the same turn', async () => {
    const { client } = createRelatedApp({ user: { idsParam: 'id' } });
    for (const id of [1, 2]) client.receive('note', { id, assigneeId: id });
    await settle(() => [1, 2, 2].map((id) => client.entity('note', { id, include: ['assignee'] })));
    expect(api.lines).toEqual(['GET /users?id=1&id=2']);
  });
});

it('asks for each record once, six at a time, and for none after a logout', async () => {
  const app = createRelatedApp();
  void app.client.load('notes', { include: ['assignee'] }).catch(() => undefined);
  await api.reply(
    'GET /notes',
    range(1, 20).map((id) => ({ id, assigneeId: Math.ceil(id / 2) })),
  );
  expect(api.open).toEqual(range(1, 6).map((id) => `GET /users/${id}`));
  await api.reply('GET /users/3', user(3));
  expect(api.open).toEqual([1, 2, 4, 5, 6, 7].map((id) => `GET /users/${id}`));
  await settle(() => app.client.reset());
  expect(api.lines).toHaveLength(8);
});
