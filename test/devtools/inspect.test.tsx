import { HttpResponse } from 'msw';
import { inspect } from 'reflorp/devtools';
import { one } from 'reflorp/relations';
import { uploadFirst } from 'reflorp/uploads';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, note } from '../support/app';
import { takeLogs } from '../support/console';
import { byFetch, file } from '../uploads/support';

const LIST = '/boards/1/notes';
const ONE = `${LIST}/1`;

function inspected(options = {}, noteOptions = {}) {
  const app = createApp(
    { entities: { board: {}, user: {}, note: { parent: 'board', ...noteOptions } }, ...options },
    { strict: false },
  );
  const events = [];
  const of = (type) => events.filter((event) => event.type === type);
  return {
    ...app,
    events,
    of,
    stop: inspect(app.client, (event) => events.push(event)),
    /** Each request as `id method url cause <causedBy`. */
    requests: () =>
      of('request').map(
        ({ id, method, url, cause, causedBy }) =>
          `${id} ${method} ${url} ${cause}${causedBy ? ` <${causedBy}` : ''}`,
      ),
    skips: () => of('skip').map(({ entity, reason }) => `${entity} ${reason}`),
  };
}
const save = (state, changes) => settle(() => (state.edit(changes), state.save()));

it('reports a request and its reply, until it is stopped', async () => {
  const app = inspected();
  const state = await app.note();
  expect(app.events).toEqual([
    { type: 'request', id: 1, method: 'GET', url: ONE, entity: 'note', cause: 'mount' },
    {
      type: 'reply',
      id: 1,
      status: 200,
      ms: expect.any(Number),
      read: { record: { at: '', guessed: false } },
    },
  ]);
  app.stop();
  await settle(() => state.refresh());
  expect(app.events).toHaveLength(2);
});

it("names what it needs, and keeps a listener's mistake from the request", async () => {
  const app = inspected();
  expect(() => inspect(app.store, () => undefined)).toThrow('inspect takes a client');
  inspect(app.client, () => undefined.boom);
  expect((await app.note()).value).toEqual(note(1));
  expect(takeLogs()).toHaveLength(2);
});

describe('causes', () => {
  it('puts the read-back, the refreshed list and the touched parent under their save', async () => {
    const app = inspected({}, { touches: ['board'] });
    api.serve(({ line }) => ({ [`GET ${LIST}?done=false`]: [note(1)], 'GET /boards/1': { id: 1 } })[line]);
    app.list('notes', { parentId: 1, query: { done: false }, load: true });
    app.entity('board', { id: 1, load: true });
    await save(await app.note(), { summary: 'New' });
    await api.reply(`PATCH ${ONE}`, undefined, 204);
    expect(app.requests().slice(3)).toEqual([
      `4 PATCH ${ONE} save`,
      `5 GET ${ONE} read-back <4`,
      `6 GET ${LIST}?done=false after-write <4`,
      '7 GET /boards/1 after-write <4',
    ]);
  });

  it('tells two saves apart whose replies come together', async () => {
    const app = inspected();
    await app.notes([1, 2]);
    for (const id of [1, 2]) await save(app.entity('note', { id, parentId: 1 }), { summary: 'New' });
    const saves = [await api.take(`PATCH ${ONE}`), await api.take(`PATCH ${LIST}/2`)];
    await settle(() => saves.forEach(({ release }) => release(new HttpResponse(null, { status: 204 }))));
    expect(app.requests().slice(3)).toEqual([`4 GET ${ONE} read-back <2`, `5 GET ${LIST}/2 read-back <3`]);
  });

  it('reports each retry, and each attempt its own reply', async () => {
    fakeTime();
    const app = inspected({ retry: 1, request: { onUnauthorized: () => undefined } });
    app.entity('board', { id: 1, load: true });
    await (await api.take('GET /boards/1')).drop();
    expect(app.of('reply')).toHaveLength(1);
    await elapse(200);
    await api.reply('GET /boards/1', {}, 401);
    await api.reply('GET /boards/1', { id: 1 });
    expect(app.requests()).toEqual([
      '1 GET /boards/1 mount',
      '2 GET /boards/1 retry <1',
      '3 GET /boards/1 retry <2',
    ]);
    expect(app.of('reply').map(({ id, status }) => [id, status])).toEqual([
      [1, null],
      [2, 401],
      [3, 200],
    ]);
  });

  it('follows an include, and an upload before its save', async () => {
    const uploads = uploadFirst({ url: '/files', field: 'file', pick: 'id' });
    const app = inspected({ request: byFetch }, { relations: { owner: one('user') }, uploads });
    const state = await app.note({ owner: 5 }, { include: ['owner'] });
    await api.reply('GET /users/5', { id: 5 });
    await save(state, { image: file() });
    await api.reply('POST /files', { id: 9 });
    expect(app.requests().slice(1)).toEqual([
      '2 GET /users/5 include <1',
      '3 POST /files save',
      `4 PATCH ${ONE} save <3`,
    ]);
    expect(app.of('reply').map(({ id }) => id)).toEqual([1, 2, 3]);
  });

  it("names the app's own calls, a poll, the focus and a reconnect", async () => {
    fakeTime();
    const app = inspected({ refetchOnFocus: true, refetchOnReconnect: true });
    api.serve(({ url }) =>
      url.pathname === LIST
        ? { data: [note(Number(url.searchParams.get('page') ?? 1))], total: 9 }
        : note(1, { tags: [] }),
    );
    const list = app.list('notes', { parentId: 1, load: true, poll: 1000 });
    const row = app.client.entity('note', { id: 1, parentId: 1 });
    await elapse(0);
    await elapse(1000);
    for (const type of ['focus', 'online']) await settle(() => window.dispatchEvent(new Event(type)));
    await settle(() => app.client.invalidate('notes'));
    await settle(() => list.refresh());
    await settle(() => list.more());
    await save(row, { tags: [1] });
    await settle(() => app.client.load('note', { id: 1, parentId: 1 }));
    await settle(() => app.client.request('/ping'));
    await settle(() => row.del());
    expect([...new Set(app.of('request').map(({ cause }) => cause))].join(' ')).toBe(
      'mount poll focus reconnect invalidate refresh more before-write save read-back load call delete',
    );
    expect(app.of('request').find(({ cause }) => cause === 'call').entity).toBe(null);
  });
});

it('says why a request was not made', async () => {
  const app = inspected({ staleTime: 60_000 });
  app.entity('board', { id: null, load: true });
  app.entity('note', { id: 1, parentId: 1, load: true });
  const state = await app.note();
  app.entity('note', { id: 1, parentId: 1, load: true });
  await settle(() => state.save());
  await settle(() => app.client.evict('note', { id: 1, parentId: 1 }));
  await save(state, { summary: 'Late' });
  expect(app.skips()).toEqual(['board idle', 'note shared', 'note fresh', 'note unchanged', 'note deleted']);
  expect(api.lines).toEqual([`GET ${ONE}`]);
});

describe('a verdict', () => {
  it('classifies each sent path', async () => {
    const app = inspected({}, { unchecked: ['email'], secret: ['pin'] });
    const before = { slug: 'a', plan: 'free', email: 'a@a', body: 'x' };
    const state = await app.note(before);
    await save(state, {
      summary: 'New',
      slug: 'New slug',
      plan: 'pro',
      email: 'b@b',
      body: 'y',
      pin: '1234',
    });
    const after = note(1, { ...before, summary: 'New', slug: 'other', body: undefined });
    await api.reply(`PATCH ${ONE}`, after);
    await api.reply(`GET ${ONE}`, after);
    expect(app.of('verdict')).toEqual([
      {
        type: 'verdict',
        id: 2,
        paths: {
          summary: 'saved',
          slug: 'normalised',
          plan: 'ignored',
          email: 'unchecked',
          body: 'unseen',
          pin: 'unchecked',
        },
      },
    ]);
  });

  it('goes by the read-back where the reply had the old record, and covers a create', async () => {
    const app = inspected();
    await save(await app.note(), { summary: 'New' });
    await api.reply(`PATCH ${ONE}`, note(1));
    await api.reply(`GET ${ONE}`, note(1, { summary: 'New' }));
    await save(app.entity('board', { create: true }), { title: 'A' });
    await api.reply('POST /boards', { id: 1, title: 'A' });
    expect(app.of('verdict').map(({ id, paths }) => [id, paths])).toEqual([
      [2, { summary: 'saved' }],
      [4, { title: 'saved' }],
    ]);
  });
});

const guess = (at) => ({ at, guessed: true });
const known = (at) => ({ at, guessed: false });

it.each([
  [
    {},
    [{ data: [note(1)], meta: { total: 5 } }],
    { records: guess('data'), total: guess('meta.total'), next: guess('?page=') },
  ],
  [{}, [{ results: [note(1)], next: null }], { records: guess('results'), next: guess('next') }],
  [
    {},
    [[note(1)], 200, { 'x-total-count': '5', link: '<?p=2>; rel="next"' }],
    { records: known(''), total: guess('x-total-count'), next: known('Link') },
  ],
  [
    { envelope: { records: 'a', total: 'b' }, paging: { page: 'p' } },
    [{ a: [note(1)], b: 5 }],
    { records: known('a'), total: known('b'), next: known('paging') },
  ],
  [
    { readList: () => ({ records: [], total: 0, next: null }) },
    [{}],
    { records: known('readList'), total: known('readList'), next: known('readList') },
  ],
  [{}, [{ errors: [{ message: 'No' }] }, 403], { errors: guess('errors') }],
  [
    { errors: { list: 'faults', message: 'text' } },
    [{ faults: [{ text: 'No' }] }, 403],
    { errors: known('faults') },
  ],
  [{}, [{}, 500], {}],
])('says how a list was read under %j from %j', async (dialect, reply, read) => {
  const app = inspected({ dialect });
  app.list('notes', { parentId: 1, load: true });
  await settle();
  await api.reply(api.open[0], ...reply);
  expect(app.of('reply')[0].read).toEqual(read);
});

it('keeps secrets out of URLs', async () => {
  const app = inspected({}, { secret: ['pinCode'] });
  await settle(() => app.client.entity('note', { create: true, parentId: 1 }).set('pinCode', 'a b&c!é'));
  app.list('notes', {
    parentId: 1,
    load: true,
    query: { q: 'a b&c!é', access_token: 't', filter: { pin_code: 1 }, page: 2 },
  });
  await settle();
  expect(decodeURIComponent(app.of('request')[0].url)).toBe(
    `${LIST}?q=•••&access_token=•••&filter[pin_code]=•••&page=2`,
  );
});
