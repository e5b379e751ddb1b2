// The manual's configuration, against what Spring Data REST's documentation says. These replies came from no server.
import { api } from '../support/api';
import { clientFor } from './manual';
import { save } from './steps';

const hal = (id, summary) => ({ summary, _links: { self: { href: `http://localhost/api/notes/${id}` } } });

it('creates a child at its own collection with its parent as a link, and jumps to a page', async () => {
  const client = clientFor('Spring', undefined);
  const created = save(client, 'note', { parentId: 1, create: true }, { summary: 'New' });
  const { body } = await api.reply('POST /api/notes', hal(7, 'New'), 201);
  expect([body, (await created).value.id]).toEqual([{ board: '/api/boards/1', summary: 'New' }, '7']);

  const loaded = client.load('notes', { page: 2 });
  await api.reply('GET /api/notes?page=1', {
    _embedded: { notes: [hal(8, 'Eight')] },
    page: { totalPages: 2 },
  });
  expect([(await loaded).length, client.list('notes', { page: 2 }).pageCount]).toEqual([1, 2]);
});
