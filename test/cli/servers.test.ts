/** @jest-environment node */
// The entities from the documents that real servers give of themselves, on those servers. Nothing is added to them.
// FastAPI and Django have boards with notes, and Directus has 130 articles by two authors.
import { createClient } from 'reflorp';
import { play, save } from '../backends/steps';
import { FIXTURES, generate } from './support';

const clientFrom =
  (name, prefix = '') =>
  async (fetch) => {
    const { entities, dialect } = await generate(
      `${FIXTURES}/${name}`,
      ...(prefix ? ['--prefix', prefix] : []),
    );
    return createClient({ configuration: { entities, dialect, baseUrl: prefix, request: { fetch } } });
  };

const notes = (fields, pathOf) => async (connecting, ask) => {
  const client = await connecting;
  expect((await client.load('boards')).map(({ title }) => title)).toEqual(['Full', 'Empty', 'Other']);
  expect(await client.load('notes', { parentId: 3 })).toMatchObject([{ id: 26 }]);
  const entry = { id: 1, parentId: 1 };
  expect((await client.load('note', entry)).position).toEqual({ x: 1, y: 2 });
  expect(await save(client, 'note', entry, { summary: 'Saved', 'position.x': 5 })).toMatchObject({
    ok: true,
  });
  expect(await ask(pathOf(1, 1))).toMatchObject({ summary: 'Saved', position: { x: 5, y: 2 } });
  const { value } = await save(client, 'note', { create: true, parentId: 2 }, { summary: 'New', ...fields });
  expect(await ask(pathOf(2, value.id))).toMatchObject({ summary: 'New' });
  expect(await client.entity('note', { id: value.id, parentId: 2 }).del()).toMatchObject({ ok: true });
  expect(await ask(pathOf(2, value.id))).toBe(404);
};

play(
  'FastAPI',
  'openapi-fastapi',
  clientFrom('fastapi.json'),
  notes({}, (board, id) => `/boards/${board}/notes/${id}`),
);

play(
  'Django REST framework',
  'openapi-django',
  clientFrom('django.yaml'),
  notes({ board: 2 }, (_, id) => `/notes/${id}/`),
);

play('Directus', 'openapi-directus', clientFrom('directus.json', '/items'), async (connecting, ask) => {
  const client = await connecting;
  const [writer] = await client.load('authors');
  expect(await client.load('articles', { query: { limit: 2 } })).toMatchObject([{ id: 1 }, { id: 2 }]);
  expect((await client.load('article', { id: 1, include: ['author'] })).author.name).toBe('Editor');
  expect(await save(client, 'article', { id: 1 }, { title: 'Saved', author: writer })).toMatchObject({
    ok: true,
  });
  expect((await ask('/items/articles/1')).data).toMatchObject({
    title: 'Saved',
    author: 1,
    comments: [1, 2],
  });
  const { value } = await save(client, 'comment', { create: true }, { text: 'New', article: 1 });
  expect((await ask(`/items/comments/${value.id}`)).data).toMatchObject({ text: 'New', article: 1 });
});
