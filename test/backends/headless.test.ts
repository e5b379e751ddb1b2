/** @jest-environment node */
// Strapi and Directus, with the manual's configurations. Each step is checked by asking the server itself.
import { range } from '../support/app';
import { clientFor } from './manual';
import { play, save } from './steps';

const picture = () => new File(['Not really a picture'], 'cover.txt', { type: 'text/plain' });

async function readAll(client, name, entry) {
  while (client.list(name, entry).hasMore)
    expect(await client.list(name, entry).more()).toMatchObject({ ok: true });
  return client.list(name, entry).value;
}
const viewsOf = (rows) => rows.map(({ views }) => views);

// 60 articles, whose views count from 1, each with an author, a tag and two components. One page is in English and French.
play(
  'Strapi',
  'strapi',
  (fetch) => clientFor('Strapi', fetch),
  async (client, ask) => {
    const sort = 'views';
    const all = await readAll(client, 'articles', { query: { sort } });
    expect(viewsOf(all)).toEqual(range(1, 60));
    const filters = { $or: [{ views: { $lt: 3 } }, { title: { $eq: 'Article 40' } }] };
    expect(viewsOf(await readAll(client, 'articles', { query: { sort, filters } }))).toEqual([1, 2, 40]);
    expect(viewsOf(await client.load('articles', { query: { sort }, page: 3 }))).toEqual(range(51, 60));
    expect(client.list('articles', { query: { sort }, page: 3 }).pageCount).toBe(3);

    const entry = { id: all[0].documentId, query: { populate: '*' } };
    const stored = async (id = entry.id) => (await ask(`/api/articles/${id}?populate=*`)).data;
    const article = await client.load('article', entry);
    expect([article.author.name, article.tags[0].name]).toEqual(['Editor', 'a']);
    const [writer] = await client.load('authors', { query: { filters: { name: { $eq: 'Writer' } } } });
    const tags = await client.load('tags');
    const edits = {
      title: 'Edited',
      author: writer,
      tags,
      'seo.metaTitle': 'Found',
      'links.0.label': 'uno',
      cover: picture(),
    };
    expect(await save(client, 'article', entry, edits)).toMatchObject({ ok: true });
    const expected = {
      title: 'Edited',
      author: { name: 'Writer' },
      tags: tags.map(({ name }) => ({ name })),
      seo: { metaTitle: 'Found' },
      links: [{ label: 'uno' }],
      cover: { name: 'cover.txt' },
    };
    expect(await stored()).toMatchObject(expected);
    expect([client.entity('article', entry).value, client.entity('article', entry).dirty]).toMatchObject([
      expected,
      false,
    ]);

    // Strapi names only the first wrong field of an update.
    for (const [path, value] of [
      ['email', 'no'],
      ['seo.metaTitle', 'x'.repeat(21)],
    ]) {
      await save(client, 'article', entry, { title: 'Refused', [path]: value });
      const { fieldErrors, reset } = client.entity('article', entry);
      expect([fieldErrors, (await stored()).title]).toEqual([
        { [path]: { message: expect.stringContaining('must be') } },
        'Edited',
      ]);
      reset();
    }

    const { value: created } = await save(
      client,
      'article',
      { create: true },
      { title: 'New', author: writer },
    );
    expect(await stored(created.documentId)).toMatchObject({ title: 'New', author: { name: 'Writer' } });
    await client.entity('article', { id: created.documentId }).del();
    expect(await ask(`/api/articles/${created.documentId}`)).toBe(404);
    await expect(client.load('article', { id: 'none' })).rejects.toThrow(/^Not Found$/);

    const [{ documentId: id }] = await client.load('pages', { query: { locale: 'fr' } });
    await save(client, 'page', { id, query: { locale: 'fr' } }, { title: 'Salut' });
    await save(client, 'page', { id, query: { status: 'draft' } }, { title: 'Unpublished' });
    const titles = [];
    for (const search of ['', '?locale=fr', '?status=draft'])
      titles.push((await ask(`/api/pages/${id}${search}`)).data.title);
    expect(titles).toEqual(['Hello', 'Salut', 'Unpublished']);
  },
);

// 130 articles, whose views count from 1, each with an author and tag 1. Article 1 has the comments 1 and 2.
play(
  'Directus',
  'directus',
  (fetch) => clientFor('Directus', fetch),
  async (client, ask) => {
    expect(viewsOf(await readAll(client, 'articles', {}))).toEqual(range(1, 130));
    const filter = { _or: [{ views: { _lt: 3 } }, { title: { _eq: 'Article 40' } }] };
    expect(viewsOf(await readAll(client, 'articles', { query: { filter } }))).toEqual([1, 2, 40]);
    const third = { query: { limit: 20 }, page: 3 };
    expect([viewsOf(await client.load('articles', third)), client.list('articles', third).pageCount]).toEqual(
      [range(41, 60), 7],
    );

    const entry = { id: 1, query: { fields: '*,author.*' } };
    const stored = async (id = 1) =>
      (await ask(`/items/articles/${id}?fields=*,cover.filename_download,tags.tags_id`)).data;
    expect((await client.load('article', entry)).author.name).toBe('Editor');
    expect(
      await save(client, 'article', entry, { title: 'Edited', author: 1, cover: picture() }),
    ).toMatchObject({ ok: true });
    expect(await stored()).toMatchObject({
      title: 'Edited',
      author: 1,
      cover: { filename_download: 'cover.txt' },
    });
    expect((await client.load('article', { id: 1, include: ['author'] })).author.name).toBe('Writer');

    await save(client, 'article', entry, { views: -1 });
    expect([Object.keys(client.entity('article', entry).fieldErrors), (await stored()).views]).toEqual([
      ['views'],
      1,
    ]);

    const { value: created } = await save(client, 'article', { create: true }, { title: 'New' });
    expect((await stored(created.id)).title).toBe('New');
    await client.entity('article', { id: created.id }).del();
    expect(await ask(`/items/articles/${created.id}`)).toBe(403);

    const children = { parentId: 1 };
    await client.load('comments', children);
    await save(client, 'comment', { ...children, create: true }, { text: 'Third' });
    expect([client.list('comments', children).ids, client.list('comments', children).hasMore]).toEqual([
      [1, 2, 4],
      false,
    ]);
    expect((await stored()).comments).toEqual([1, 2, 4]);

    const [first] = await client.load('articleTags', { ...children, include: ['tag'] });
    expect(first.tag.name).toBe('a');
    await save(client, 'articleTag', { ...children, create: true }, { tag: 3 });
    await client.entity('articleTag', { id: first.id }).del();
    expect((await stored()).tags).toEqual([{ tags_id: 3 }]);
    expect(client.list('articleTags', children).value.map(({ tag }) => tag.id)).toEqual([3]);
  },
);
