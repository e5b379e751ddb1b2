// A related record that has been deleted no longer shows, so its id is not sent either.
import { api, settle } from '../support/api';
import { createRelatedApp, loadNote, user } from '../support/relations';
import { one } from 'reflorp/relations';

const RELATED = {
  assignee: user(5),
  tags: [
    { id: 1, name: 'A' },
    { id: 2, name: 'B' },
  ],
};

async function remove(app, name, id) {
  await settle(() => app.client.entity(name, { id }).del());
  await api.reply(`DELETE /${name}s/${id}`, undefined, 204);
}

it('leaves a deleted tag out of the ticked ones', async () => {
  const app = createRelatedApp();
  const note = await loadNote(app, RELATED);
  await settle(() => note.set('tagIds.2', 3));
  await remove(app, 'tag', 2);
  expect([note.draft.value.tagIds, note.changes]).toEqual([[1, 3], { tagIds: [1, 3] }]);
  await settle(() => note.save());
  const { body } = await api.reply('PATCH /notes/1', { id: 1, assigneeId: 5, tagIds: [1, 3] });
  expect([body, note.dirty]).toEqual([{ tagIds: [1, 3] }, false]);
});

it.each([
  [undefined, null],
  ['', ''],
])('sends no record for a chosen one that is gone (none: %j)', async (none, sent) => {
  const app = createRelatedApp({
    note: { relations: { assignee: one('user', { key: 'assigneeId', none }) } },
  });
  const note = await loadNote(app, { assignee: user(5) });
  await settle(() => (note.edit({ assignee: user(6) }), app.client.evict('user', { id: 6 }), note.save()));
  expect((await api.take('PATCH /notes/1')).body).toEqual({ assigneeId: sent });
});

it('leaves them out of the untouched fields of a PUT', async () => {
  const app = createRelatedApp({}, { dialect: { updateMethod: 'PUT' } });
  const note = await loadNote(app, RELATED);
  await remove(app, 'tag', 2);
  await remove(app, 'user', 5);
  await settle(() => (note.edit({ title: 'New' }), note.save()));
  expect((await api.take('PUT /notes/1')).body).toEqual({
    id: 1,
    title: 'New',
    assigneeId: null,
    tagIds: [1],
  });
});

it('leaves them out of a create', async () => {
  const app = createRelatedApp();
  const note = app.entity('note', { create: true });
  await settle(() => note.edit({ tags: RELATED.tags }));
  await remove(app, 'tag', 1);
  await settle(() => note.save());
  expect((await api.take('POST /notes')).body).toEqual({ tagIds: [2] });
});
