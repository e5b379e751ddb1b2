/** @jest-environment node */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createClient } from 'reflorp';
import { parse } from 'yaml';
import { api } from '../support/api';
import { FIXTURES, compile, documentWith, fileWith, generate, giving, json, record, ref } from './support';

const DOCUMENTS = ['fastapi.json', 'django.yaml', 'directus.json', 'swagger.json', 'untidy.yaml'];
const untidy = () => generate(`${FIXTURES}/untidy.yaml`, '--prefix', '/api/v1');
const withoutTypes = (entities) =>
  JSON.parse(JSON.stringify(entities, (key, value) => (key === 'type' ? undefined : value)));
const listing = (schema) => ({ get: giving({ type: 'array', items: schema }) });

it('writes for each fixture a module that compiles under strict, that a client accepts, and a line for each operation', async () => {
  const files = [];
  for (const name of DOCUMENTS) {
    const { out, log, entities, dialect } = await generate(`${FIXTURES}/${name}`);
    files.push(out);
    createClient({ configuration: { entities, dialect } });
    const { paths } = parse(readFileSync(`${FIXTURES}/${name}`, 'utf8'), { merge: true });
    const operations = Object.entries(paths).flatMap(([path, item]) =>
      Object.keys(item).flatMap((method) =>
        method === 'parameters' ? [] : `${method.toUpperCase()} ${path}`,
      ),
    );
    const reported = [
      ...log.matchAll(/^([A-Z]+) +(\S+) +(?:left out: |lists |loads |creates |saves |deletes )\S/gm),
    ];
    expect(reported.map(([, method, path]) => `${method} ${path}`).sort()).toEqual(operations.sort());
  }
  expect(compile(...files)).toEqual([]);
}, 120_000);

it.each(['swagger.json', 'untidy.yaml'])('writes the module that is kept beside %s', async (name) => {
  const { text } = await generate(
    `${FIXTURES}/${name}`,
    ...(name === 'untidy.yaml' ? ['--prefix', 'api/v1/'] : []),
  );
  expect(text).toBe(readFileSync(`${FIXTURES}/${name.replace(/\..*/, '.ts.txt')}`, 'utf8'));
});

it('types the hooks of an app that spreads the entities and overrides one', async () => {
  const { out } = await untidy();
  const app = `
    import { defineConfiguration, useEntity, useEntityList } from 'reflorp';
    import { dialect, entities } from './${basename(out, '.ts')}';
    export const configuration = defineConfiguration({
      dialect: { ...dialect, paging: { page: 'page' } },
      entities: { ...entities, person: { ...entities.person, optimistic: true } },
    });
    declare module 'reflorp' { interface Register { configuration: typeof configuration } }
    const item = useEntity('workItem', { id: 1, include: ['owner.boss'] });
    export const name: string | undefined = item.value?.owner?.name ?? useEntityList('people').value?.[0]?.name;
    item.set('state', 'open');
    item.set('state', 'gone');
    useEntityList('persons');`;
  expect(compile(fileWith(app, 'app.ts'))).toEqual([
    expect.stringContaining('"gone"'),
    expect.stringContaining('"persons"'),
  ]);
}, 120_000);

it.each([
  [['--prefix', '/api/v1'], '/api/v1'],
  [[], ''],
])('makes the requests that the document describes, with %j', async (args, prefix) => {
  const { entities, dialect } = await generate(`${FIXTURES}/untidy.yaml`, ...args);
  const client = createClient({ configuration: { entities, dialect, baseUrl: `http://localhost${prefix}` } });
  const person = { id: 7, name: 'Ada' };
  api.serve(
    ({ line }) =>
      ({
        'GET /api/v1/people': { total: 1, payload: { rows: [person] } },
        'GET /api/v1/people/7': { payload: person },
        'GET /api/v1/categories/home': { id: 1, slug: 'home' },
        'PUT /api/v1/categories/home': { id: 1, slug: 'home', tree: {} },
        'GET /api/v1/orgs/acme/settings': { theme: 'dark' },
        'GET /api/v1/people/7/comments': [],
      })[line],
  );
  expect([await client.load('people'), await client.load('person', { id: 7 })]).toEqual([[person], person]);
  client.entity('category', { id: 'home' }).set('tree', {});
  expect((await client.entity('category', { id: 'home' }).save()).ok).toBe(true);
  expect(await client.load('settings', { parentId: 'acme' })).toEqual({ theme: 'dark' });
  expect(await client.load('comments', { parents: { person: 7 } })).toEqual([]);
});

it('sends a relation under the key that the request declares, inside its envelope', async () => {
  const { entities, dialect } = await untidy();
  const client = createClient({ configuration: { entities, dialect, baseUrl: 'http://localhost' } });
  const state = client.entity('workItem', { create: true, parentId: 'home' });
  state.edit({ title: 'A', owner: { id: 7, name: 'Ada' } });
  void state.save();
  const { body } = await api.reply('POST /categories/home/work-items', {
    id: 1,
    title: 'A',
    owner: { id: 7 },
  });
  expect(body).toEqual({ work_item: { title: 'A', owner_id: 7 } });
});

it('suggests what it only suspects, and does not write it', async () => {
  const { log, text } = await untidy();
  expect(log).toContain("relations: { reviewer: one('ENTITY', { key: 'reviewerId' }) }");
  expect(log).toContain("paging: { offset: 'offset', limit: 'limit', size: 50 }");
  expect(log).toContain('The $ref "other.yaml#/Code" leads to another file');
  expect([text, api.lines]).toEqual([expect.not.stringMatching(/paging|reviewer:/), []]);
  expect((await generate(`${FIXTURES}/untidy.yaml`)).log).toContain('All entities lie under /api/v1');
});

it.each([
  ['a singleton', { '/me': { get: giving({ properties: { name: {} } }) } }, { me: { singleton: true } }],
  [
    'an id by another name',
    { '/posts/{id}': { get: giving({ properties: { _id: {} } }) } },
    { post: { idField: '_id' } },
  ],
  [
    'an id that the URL names',
    { '/articles/{article_slug}': { get: giving(record({ slug: {} })) } },
    { article: { idField: 'slug' } },
  ],
  ['a path in the singular', { '/pet/{petId}': { get: giving(record()) } }, { pet: { path: 'pet' } }],
  [
    'a suffix',
    { '/issues.json': listing(record()), '/issues/{id}.json': { get: giving(record()) } },
    { issue: {} },
  ],
  [
    'a collection under itself',
    { '/folders/{id}': { get: giving(ref('Folder')) }, '/folders/{id}/folders': listing(ref('Folder')) },
    { folder: {}, folderFolder: { path: 'folders', parent: 'folder' } },
  ],
  [
    'two kinds of records with one name',
    { '/posts/{a}/tags/{b}': { get: giving(record()) }, '/shops/{a}/tags/{b}': { get: giving(record()) } },
    { post: {}, shop: {}, tag: { parent: 'post' }, shopTag: { path: 'tags', parent: 'shop' } },
  ],
  [
    'two spellings of one name',
    { '/to-dos': listing(record()), '/to_dos': listing(record()), '/to-do': { get: giving(record()) } },
    {
      toDo: { path: 'to-dos' },
      toDo2: { plural: 'toDos2', path: 'to_dos' },
      toDo3: { singleton: true, path: 'to-do' },
    },
  ],
  [
    'a nested record that its id alone cannot find',
    {
      '/posts/{a}/tags/{b}': { get: giving(ref('Folder')) },
      '/shops/{id}': { get: giving(record({ tag: ref('Folder') })) },
    },
    { post: {}, shop: {}, tag: { parent: 'post' } },
  ],
])('knows %s', async (_, paths, expected) => {
  const { entities, dialect } = await generate(documentWith(paths, { Folder: record() }));
  expect(withoutTypes(entities)).toEqual(expected);
  createClient({ configuration: { entities, dialect } });
});

it.each([
  [['/notes/', '/notes/{id}/'], 'patch', { trailingSlash: true }],
  [['/notes/', '/notes/{id}'], 'put', { trailingSlash: 'lists', updateMethod: 'PUT' }],
  [['/notes.json', '/notes/{id}.json'], 'post', { suffix: '.json', updateMethod: 'POST' }],
])('reads the dialect from %j and %s', async ([list, single], method, expected) => {
  const paths = {
    [list]: { get: {}, post: {} },
    [single]: { get: {}, [method]: { requestBody: json(record()) } },
  };
  expect((await generate(documentWith(paths))).dialect).toEqual(expected);
});

it("keeps a document's text as text", async () => {
  const TEXT = '\'"`${1}\\ */ throw 1; /* \n\u2028 // \u001b[2J \ud800';
  const odd = { description: `@ts-expect-error ${TEXT}`, readOnly: true, enum: [TEXT], format: 'password' };
  const properties = {
    [TEXT]: odd,
    ['__proto__']: ref('x'),
    constructor: ref('x'),
    named: ref(encodeURIComponent(TEXT.slice(0, -1))),
  };
  const { out, entities, log } = await generate(
    documentWith(
      {
        [`/a'b*\u001b/{id}`]: { get: giving({ ...record(properties), description: TEXT }) },
        '/__proto__/{id}': { get: giving(ref('x')) },
      },
      { x: record(), [TEXT.slice(0, -1)]: { enum: [1] } },
    ),
  );
  expect(withoutTypes(entities).aB).toMatchObject({ path: "a'b*\u001b", readOnly: [TEXT], secret: [TEXT] });
  expect([Object.keys(entities), log.includes('\u001b'), compile(out)]).toEqual([['proto', 'aB'], false, []]);
}, 120_000);

it('takes a chain of 5,000 schemas', async () => {
  const schemas = Object.fromEntries(
    Array.from({ length: 5000 }, (_, at) => [`S${at}`, record({ next: ref(`S${(at + 1) % 5000}`) })]),
  );
  const { text } = await generate(documentWith({ '/links/{id}': { get: giving(ref('S0')) } }, schemas));
  expect(text.match(/export interface/g)).toHaveLength(5000);
});
