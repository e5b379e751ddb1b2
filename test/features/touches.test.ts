import { api, settle } from '../support/api';
import { createRelatedApp, loadNote, user } from '../support/relations';

async function setUp(entities) {
  const app = createRelatedApp(entities);
  await settle(() => app.client.receive('user', user(6)));
  return { app, note: await loadNote(app, { assignee: user(5) }) };
}

it('reloads the parent after a create and a delete', async () => {
  const { app } = await setUp({ comment: { touches: ['note'] } });
  await settle(() => app.client.entity('comment', { parentId: 1, create: true }).save());
  await api.reply('POST /notes/1/comments', { id: 1 });
  await api.reply('GET /notes/1', { id: 1 });
  await settle(() => app.client.entity('comment', { parentId: 1, id: 1 }).del());
  await api.reply('DELETE /notes/1/comments/1', {});
  expect(api.open).toEqual(['GET /notes/1']);
});

it('finds the parent by parentField', async () => {
  const { app } = await setUp({ comment: { touches: ['note'], parentField: 'noteId' } });
  await settle(() => app.client.entity('comment', { id: 3 }).call('approve'));
  await api.reply('POST /comments/3/approve', { id: 3, noteId: 1 });
  expect(api.open).toEqual(['GET /notes/1']);
});

it('reloads the former and the new record of a relation that is shown', async () => {
  const { note } = await setUp({ note: { touches: ['assignee'] } });
  await settle(() => note.edit({ assignee: 6 }));
  expect([note.value.assignee.id, note.draft.value.assignee.id]).toEqual([5, 6]);
  await settle(() => note.save());
  await api.reply('PATCH /notes/1', { id: 1, assigneeId: 6 });
  expect(api.open).toEqual(['GET /users/5', 'GET /users/6']);
});
