/** @jest-environment node */
// The manual's configuration, live against json-server 0.17 on a loopback port.
import { once } from 'node:events';
import jsonServerPackage from 'json-server';
import { server as mock } from '../support/api';
import { range } from '../support/app';
import { clientFor } from './manual';
import { liveFetch } from './tape';

it('lists, pages, filters, creates, updates and deletes', async () => {
  mock.close();
  const notes = range(1, 26).map((id) => ({
    id,
    boardId: id < 26 ? 1 : 2,
    summary: `Note ${id}`,
    done: id % 2 === 0,
  }));
  const router = jsonServerPackage.router({ boards: [{ id: 1 }, { id: 2 }], notes });
  const server = jsonServerPackage.create().use(router).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = clientFor('json-server', liveFetch(`http://127.0.0.1:${server.address().port}`));
  const list = (query?) => client.list('notes', { parentId: 1, query });
  const readAll = async (query?) => {
    while (list(query).hasMore) expect(await list(query).more()).toMatchObject({ ok: true });
    return list(query).ids;
  };

  try {
    await client.load('notes', { parentId: 1 });
    expect([list().ids, list().total]).toEqual([range(1, 10), 25]);
    expect(await client.entity('note', { id: 3 }).del()).toMatchObject({ ok: true });
    const draft = client.entity('note', { parentId: 1, create: true });
    draft.edit({ summary: 'New' });
    expect(await draft.save()).toEqual({ ok: true, value: { id: 27, boardId: 1, summary: 'New' } });
    expect(await readAll()).toEqual([1, 2, ...range(4, 25), 27]);
    expect(await readAll({ done: true, _limit: 5 })).toEqual(range(1, 12).map((half) => half * 2));

    const one = client.entity('note', { id: '1' });
    one.edit({ summary: 'Changed' });
    await one.save();
    expect(router.db.getState().notes[0]).toEqual({ id: 1, boardId: 1, summary: 'Changed', done: false });
    await client.entity('board', { id: 1 }).del();
    expect([list().ids, client.entity('note', { id: 1 }).deleted]).toEqual([[], true]);
    await expect(client.load('note', { id: 99 })).rejects.toMatchObject({ status: 404 });
  } finally {
    server.closeAllConnections();
    server.close();
  }
});
