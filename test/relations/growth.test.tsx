// Relations at large sizes, and what is forgotten over time. The benchmark has the times.
import { many, one } from 'reflorp/relations';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, range } from '../support/app';

it('shows records with 40 cyclic relations, as deep as they are read, and follows a change there', async () => {
  const names = range(1, 40).map((index) => `to${index}`);
  const app = createApp({
    entities: { node: { relations: Object.fromEntries(names.map((name) => [name, one('node')])) } },
  });
  app.list('nodes', { load: true });
  const nodeAt = (id) => ({
    id,
    name: `${id}`,
    ...Object.fromEntries(names.map((name, at) => [name, (id + at + 1) % 50])),
  });
  await api.reply('GET /nodes', range(0, 49).map(nodeAt));
  const state = app.entity('node', { id: 0 });
  const far = () => state.value.to1.to2.to3.to4.to5.to35;
  const before = state.value;
  expect([state.value.to1.to1, far().name]).toEqual([{ id: 2 }, '0']);
  await settle(() => app.client.receive('node', { id: 45, name: 'Unread' }));
  expect([state.value === before, state.value.to40.to5.name]).toEqual([true, 'Unread']);
  await settle(() => app.client.receive('node', { id: 45, name: 'Read' }));
  expect([state.value === before, state.value.to40.to5.name]).toEqual([false, 'Read']);
});

it('takes a chain of 5,000 side-loaded records', async () => {
  const app = createApp({ entities: { note: { relations: { next: one('note') } } } });
  const notes = range(1, 5000).map((id) => ({ id, next: id + 1 }));
  app.entity('note', { id: 1, load: true });
  await api.reply('GET /notes/1', { note: notes[0], notes });
  expect(app.client.entity('note', { id: 5000 }).value).toEqual({ id: 5000, next: { id: 5001 } });
});

it('forgets a failed include once nothing points at its record', async () => {
  fakeTime();
  const app = createApp({
    gcTime: 1000,
    entities: { tag: { idsParam: 'id' }, note: { relations: { tags: many('tag') } } },
  });
  const first = app.entity('note', { id: 1, load: true, include: ['tags'] });
  await api.reply('GET /notes/1', { id: 1, tags: [7] });
  await api.reply('GET /tags?id=7', {}, 500);
  await settle(first.unmount);
  await elapse(2000);
  // A push does not ask again for what has failed before.
  app.entity('note', { id: 2, initialData: { id: 2, tags: [] }, include: ['tags'] });
  await settle(() => app.client.receive('note', { id: 2, tags: [7] }));
  expect(api.open).toEqual(['GET /tags?id=7']);
});

it('forgets the temporary id of a record that was created, deleted and collected', async () => {
  fakeTime();
  const { client } = createApp({ gcTime: 1000, optimistic: true, entities: { note: {} } });
  const listing = client.load('notes');
  await api.reply('GET /notes', []);
  await listing;
  void client.entity('note', { create: true }).save();
  const [temporary] = client.list('notes').ids;
  await api.reply('POST /notes', { id: 1, title: 'New' });
  void client.entity('note', { id: temporary }).del();
  await api.reply('DELETE /notes/1', undefined, 204);
  await elapse(2000);
  expect(client.entity('note', { id: temporary }).id).toBe(temporary);
});
