// `scope` names the query keys that choose which record an id means.
import { createSelectors } from 'reflorp';
import { many, one } from 'reflorp/relations';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore } from '../support/app';
import { takeLogs } from '../support/console';

const FR = { locale: 'fr' };
const scoped = (entities = {}, options = {}, setUp?) =>
  createApp({ scope: ['locale', 'status'], entities: { page: {}, ...entities }, ...options }, setUp);

async function loadPage(app, query, fields) {
  const page = app.entity('page', { id: 1, load: true, query });
  await api.reply(`GET /pages/1${query ? `?${new URLSearchParams(query)}` : ''}`, { id: 1, ...fields });
  return page;
}

it('gives each value a record and a draft of its own, and sends it with every request', async () => {
  const app = scoped();
  const english = await loadPage(app, undefined, { title: 'Hello' });
  const french = await loadPage(app, { ...FR, populate: 'x' }, { title: 'Bonjour' });
  await settle(() => (english.edit({ title: 'Hi' }), french.edit({ title: 'Salut' }), french.save()));
  await api.reply('PATCH /pages/1?locale=fr', undefined, 204);
  await api.reply('GET /pages/1?locale=fr&populate=x', { id: 1, title: 'Salut' });
  await settle(() => (french.call('publish'), french.del()));
  await api.reply('POST /pages/1/publish?locale=fr', { id: 1, title: 'Salut' });
  await api.reply('DELETE /pages/1?locale=fr', undefined, 204);
  expect([french.deleted, english.value.title, english.changes, api.open]).toEqual([
    true,
    'Hello',
    { title: 'Hi' },
    [],
  ]);
});

it('is the same record whatever the order of the keys, the other keys, or an undefined key', async () => {
  const app = scoped();
  await loadPage(app, { status: 'draft', ...FR }, { title: 'Brouillon' });
  await loadPage(app, undefined, { title: 'Hello' });
  const { selectEntity } = createSelectors(app.configuration);
  const titleOf = (query) => selectEntity(app.store.getState(), 'page', { id: 1, query })?.title;
  expect([{ ...FR, status: 'draft', x: 1 }, { locale: undefined }, FR].map(titleOf)).toEqual([
    'Brouillon',
    'Hello',
    undefined,
  ]);
});

it('keeps any text in a value apart from the structure of keys and URLs', async () => {
  const app = scoped();
  const query = { locale: 'a/b:c?d+e@f#g=h&i' };
  const list = app.list('pages', { load: true, query });
  await api.reply(`GET /pages?locale=${encodeURIComponent(query.locale)}`, [{ id: 1 }]);
  await settle(() => app.client.evict('page', { id: 1, query }));
  expect(list.ids).toEqual([]);
});

it("gives a list's rows the list's values, and a new record joins only its own list", async () => {
  const app = scoped();
  const [english, french] = [undefined, FR].map((query) => app.list('pages', { load: true, query }));
  await api.reply('GET /pages', [{ id: 1, title: 'Hello' }]);
  await api.reply('GET /pages?locale=fr', [{ id: 1, title: 'Bonjour' }]);
  expect([english.value[0].title, app.entity('page', { id: 1, query: FR }).value.title]).toEqual([
    'Hello',
    'Bonjour',
  ]);
  const draft = app.entity('page', { create: true, query: FR });
  await settle(() => (draft.edit({ title: 'Deux' }), draft.save()));
  expect(app.entity('page', { create: true }).dirty).toBe(false);
  await api.reply('POST /pages?locale=fr', { id: 2, title: 'Deux' });
  await settle(() => app.client.receive('page', { id: 3 }, { query: FR }));
  expect([english.ids, french.ids, api.open]).toEqual([[1], [1, 2, 3], []]);
  await settle(() => french.call('archive'));
  expect(api.open).toEqual(['POST /pages/archive?locale=fr']);
});

it('does not show the rows of another scope as the previous ones', async () => {
  const list = scoped().list('pages', { load: true, keepPrevious: true });
  await api.reply('GET /pages', [{ id: 1 }]);
  await settle(() => list.rerender({ load: true, keepPrevious: true, query: FR }));
  expect([list.value, list.pending]).toEqual([null, true]);
});

it('reloads what a write has to rest on in its own scope', async () => {
  const app = scoped({}, { lock: { field: 'v' } });
  const page = await loadPage(app, { ...FR, x: '1' }, { v: 1 });
  await settle(() => (page.edit({ title: 'Salut' }), page.save()));
  await api.reply('GET /pages/1?locale=fr', { id: 1, v: 1 });
  await api.reply('PATCH /pages/1?locale=fr', {}, 409);
  expect(api.open).toEqual(['GET /pages/1?locale=fr']);
});

it.each([
  [undefined, ['', '?locale=fr']],
  [{ id: 1 }, ['', '?locale=fr']],
  [{ id: 1, query: FR }, ['?locale=fr']],
  [{ query: FR }, ['?locale=fr']],
])('invalidates %j in the scopes %j', async (address, searches) => {
  const app = scoped();
  await loadPage(app, undefined, {});
  await loadPage(app, FR, {});
  await settle(() => app.client.invalidate('page', address));
  expect(api.open.sort()).toEqual(searches.map((search) => `GET /pages/1${search}`));
});

describe('related records', () => {
  const related = (tag = {}, block = {}) => ({
    tag,
    block: { parent: 'page', ...block },
    page: { relations: { tags: many('tag'), blocks: many('block'), main: one('tag') } },
  });
  const fieldsIn = (name) => ({ tags: [{ id: 1, name }], blocks: [{ id: 1, name }] });

  it.each([
    ["have their owner's scope", {}, 'Red', FR],
    ['are shared if their entity has no scope', { scope: [] }, 'Rouge', undefined],
  ])('%s', async (_, options, inEnglish, query) => {
    const app = scoped(related(options, options));
    const english = await loadPage(app, undefined, fieldsIn('Red'));
    const french = await loadPage(app, FR, fieldsIn('Rouge'));
    expect([english.value, french.value]).toMatchObject([fieldsIn(inEnglish), fieldsIn('Rouge')]);
    expect(app.list('blocks', { parentId: 1, query }).value).toEqual([{ id: 1, name: 'Rouge' }]);
  });

  it('are included scope by scope', async () => {
    const app = scoped(related({ idsParam: 'id' }));
    api.serve(({ url }) => (url.pathname === '/pages/1' ? { id: 1, tags: [1, 2] } : undefined));
    for (const query of [undefined, FR]) app.entity('page', { id: 1, load: true, include: ['tags'], query });
    await settle();
    await settle();
    expect(api.open.sort()).toEqual(['GET /tags?id=1&id=2', 'GET /tags?locale=fr&id=1&id=2']);
  });

  it('stay for as long as their owner does', async () => {
    fakeTime();
    const page = await loadPage(scoped(related(), { gcTime: 10 }), FR, fieldsIn('Rouge'));
    await elapse(1000);
    expect(page.value).toMatchObject(fieldsIn('Rouge'));
  });
});

describe.each([
  ['nested', {}, '/pages/1/blocks/7'],
  ['flat', { parentField: 'pageId' }, '/blocks/7'],
])('%s children', (kind, options, url) => {
  async function setUp(more = {}) {
    const app = scoped({ block: { parent: 'page', ...options, ...more } });
    api.serve(({ request, url: { pathname, search } }) => {
      if (request.method !== 'GET' || !pathname.endsWith('blocks')) return undefined;
      return /pages\/2|pageId=2/.test(pathname + search) ? [] : [{ id: 7, pageId: 1 }];
    });
    const lists = [
      [1, undefined],
      [1, FR],
      [2, FR],
    ].map(([parentId, query]) => app.list('blocks', { parentId, query, load: true }));
    await settle();
    return { app, lists };
  }

  it('go with their parent in its scope only', async () => {
    const { app, lists } = await setUp();
    await settle(() => app.client.evict('page', { id: 1, query: FR }));
    expect(lists.map(({ ids }) => ids)).toEqual([[7], [], []]);
  });

  it('touch their parent in their scope, and a flat one moves within it', async () => {
    const { app, lists } = await setUp({ touches: ['page'] });
    await loadPage(app, FR, {});
    await loadPage(app, undefined, {});
    api.serve(() => undefined);
    const block = app.entity('block', { id: 7, query: FR, ...(kind === 'nested' && { parentId: 1 }) });
    await settle(() => (block.edit({ pageId: 2 }), block.save()));
    await api.reply(`PATCH ${url}?locale=fr`, { id: 7, pageId: 2 });
    expect(api.open.filter((line) => !line.includes('blocks'))).toEqual(['GET /pages/1?locale=fr']);
    expect(lists.map(({ ids }) => ids)).toEqual(kind === 'flat' ? [[7], [], [7]] : [[7], [7], []]);
  });
});

it('opens from a stored slice, with its drafts', async () => {
  const app = scoped();
  const page = await loadPage(app, FR, { title: 'Bonjour' });
  await settle(() => page.edit({ title: 'Salut' }));
  const store = createStore({ preloadedState: JSON.parse(JSON.stringify(app.store.getState())) });
  const restored = scoped({}, {}, { store }).entity('page', { id: 1, query: FR });
  expect([restored.value.title, restored.changes]).toEqual(['Bonjour', { title: 'Salut' }]);
});

it('warns once of a save that leaves its language out', async () => {
  const app = createApp({ entities: { page: {}, me: { singleton: true }, post: { scope: ['lang'] } } });
  const save = (name, query) => settle(() => app.client.entity(name, { id: 1, query }).save());
  await save('me', FR);
  await save('post', { lang: 'fr' });
  await save('page', { include: 'tags' });
  expect(takeLogs()).toEqual([]);
  await save('page', FR);
  await save('page', FR);
  expect(takeLogs()).toEqual([expect.stringContaining("set scope: ['locale']")]);
});
