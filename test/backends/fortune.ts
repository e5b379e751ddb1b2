// A real JSON:API server on a loopback port. Board 1 has notes 1 to 25, of which the even ones are done.
import { once } from 'node:events';
import { createServer } from 'node:http';
import fortune from 'fortune';
import fortuneHttp from 'fortune-http';
import serializer from 'fortune-json-api';
import { range } from '../support/app';

function checkSummary({ request }, record, update) {
  const { summary } = (request.method === 'create' ? record : update?.replace) ?? {};
  if (summary !== null) return update ?? record;
  const source = { pointer: '/data/attributes/summary' };
  throw Object.assign(new fortune.errors.UnprocessableError('Needed'), { source });
}

export async function startFortune() {
  const types = {
    board: { title: String, notes: [Array('note'), 'board'] },
    note: {
      summary: String,
      done: Boolean,
      dueOn: Date,
      board: ['board', 'notes'],
      author: 'user',
      tags: Array('tag'),
    },
    checkItem: { label: String, note: 'note' },
    user: { name: String },
    tag: { name: String },
  };
  const store = fortune(types, { hooks: { note: [checkSummary] } });
  await store.create('user', [
    { id: 1, name: 'Ann' },
    { id: 2, name: 'Bob' },
  ]);
  await store.create('tag', [
    { id: 1, name: 'red' },
    { id: 2, name: 'blue' },
  ]);
  await store.create('board', [
    { id: 1, title: 'Full' },
    { id: 2, title: 'Empty' },
  ]);
  for (const id of range(1, 25))
    await store.create('note', {
      id,
      summary: `Note ${id}`,
      done: id % 2 === 0,
      board: 1,
      author: 1,
      tags: [1],
    });
  const listener = fortuneHttp(store, { serializers: [[serializer, { maxLimit: 10 }]] });
  // It rejects after each reply that is no 2xx.
  const server = createServer((request, response) => listener(request, response).catch(() => undefined));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    find: async (type, id) => (await store.find(type, id)).payload.records[0],
    update: (type, id, replace) => store.update(type, { id, replace }),
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
