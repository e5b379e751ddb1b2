// A relation to one of several entities, and what else a server may spell its own way.
import { jsonApi, spring } from 'reflorp/dialects';
import { many, one } from 'reflorp/relations';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';
import { loadNote } from '../support/relations';

const [ANN, DEVS] = [
  { id: 5, name: 'Ann' },
  { id: 5, name: 'Devs' },
];
const OWNER = one(['user', 'team'], { key: 'ownerId', typeKey: 'ownerType' });
const appWith = (relations, options = {}) =>
  createApp({
    entities: { user: {}, team: { relations: { lead: one('user') } }, note: { relations } },
    ...options,
  });

async function setUp(fields, options?) {
  const app = appWith({ owner: OWNER }, options);
  await settle(() => (app.client.receive('user', ANN), app.client.receive('team', DEVS)));
  return { app, note: await loadNote(app, fields) };
}
async function sentBy(note, fields) {
  await settle(() => (note.edit(fields), note.save()));
  return (await api.take('PATCH /notes/1')).body;
}

it.each([
  ['Team', DEVS],
  ['teams', DEVS],
  ['App\\Models\\Team', DEVS],
  ['USER', ANN],
  ['Robot', null],
])('shows the type %s as %j', async (ownerType, owner) => {
  const { note } = await setUp({ ownerId: 5, ownerType });
  expect(note.value).toEqual({ id: 1, ownerId: 5, ownerType, owner });
});

it('stores an embedded owner with its own entity, and follows that record', async () => {
  const { app, note } = await setUp({ owner: { id: 5, name: 'Ops' }, ownerType: 'Team' });
  expect([app.entity('team', { id: 5 }).value.name, app.entity('user', { id: 5 }).value.name]).toEqual([
    'Ops',
    'Ann',
  ]);
  await settle(() => app.client.receive('team', DEVS));
  expect(note.value.owner).toEqual(DEVS);
  await settle(() => app.client.evict('user', { id: 5 }));
  expect(note.value.owner).toEqual(DEVS);
});

it.each([
  ['User', { owner: DEVS }, { ownerId: 5, ownerType: 'Team' }],
  ['users', { owner: DEVS }, { ownerId: 5, ownerType: 'teams' }],
  ['App\\User', { owner: { id: 6, type: 'team' } }, { ownerId: 6, ownerType: 'App\\Team' }],
  ['User', { ownerId: 6, ownerType: 'Team' }, { ownerId: 6, ownerType: 'Team' }],
  ['User', { owner: 6 }, { ownerId: 6, ownerType: 'User' }],
  ['User', { owner: null }, { ownerId: null, ownerType: 'User' }],
])('over a %s, sends %j with both its id and its type', async (ownerType, fields, sent) => {
  const { note } = await setUp({ ownerId: 5, ownerType });
  expect(await sentBy(note, fields)).toEqual(sent);
  expect(note.draft.value.owner?.id ?? null).toBe(sent.ownerId);
});

it("spells a new record's type as the server has spelt another's", async () => {
  const { app } = await setUp({ ownerId: 5, ownerType: 'User' });
  const draft = app.entity('note', { create: true });
  await settle(() => draft.set('owner', DEVS));
  expect(draft.draft.value).toEqual({ ownerId: 5, ownerType: 'Team', owner: DEVS });
});

it('refuses a record whose entity it cannot tell', async () => {
  const { note } = await setUp({ ownerId: 5, ownerType: 'User' });
  expect(() => note.edit({ owner: { id: 9, name: 'Who' } })).toThrow(
    "Add its type: { ...record, type: 'user' }",
  );
  expect(note.dirty).toBe(false);
});

it('includes each owner from its own entity, and keeps it from being collected', async () => {
  fakeTime();
  const list = appWith({ owner: OWNER }, { gcTime: 10 }).list('notes', {
    load: true,
    include: ['owner.lead'],
  });
  await api.reply('GET /notes', [
    { id: 1, ownerId: 5, ownerType: 'Team' },
    { id: 2, ownerId: 5, ownerType: 'User' },
  ]);
  await api.reply('GET /teams/5', { ...DEVS, lead: 6 });
  await api.reply('GET /users/5', ANN);
  await api.reply('GET /users/6', { id: 6, name: 'Bo' });
  await elapse(1000);
  expect(list.value.map(({ owner }) => owner)).toEqual([{ ...DEVS, lead: { id: 6, name: 'Bo' } }, ANN]);
});

it.each([[many(['user', 'team'])], [one('user', { typeKey: 'kind' })]])(
  'refuses a type where it means nothing (%#)',
  (owner) => {
    expect(() => appWith({ owner })).toThrow("only as one(['user', 'team'])");
  },
);

describe('JSON:API', () => {
  const [TEAM, USER] = [
    { type: 'teams', id: '5' },
    { type: 'users', id: '5' },
  ];
  async function load(owner, data) {
    const app = appWith({ owner }, { dialect: jsonApi() });
    const note = app.entity('note', { id: 1, load: true });
    await api.reply('GET /notes/1', {
      data: { type: 'notes', id: '1', relationships: { owner: { data } } },
      included: [
        { ...USER, attributes: { name: 'Ann' } },
        { ...TEAM, attributes: { name: 'Devs' } },
      ],
    });
    return note;
  }

  it.each([
    [one('user'), TEAM, null],
    [many('user'), [TEAM, USER], [{ id: '5', name: 'Ann' }]],
    [one(['user', 'team']), TEAM, { id: '5', name: 'Devs' }],
  ])('goes by the type of the linkage (%#)', async (relation, data, owner) => {
    expect((await load(relation, data)).value.owner).toEqual(owner);
  });

  it('sends the chosen type in the linkage', async () => {
    const note = await load(one(['user', 'team']), TEAM);
    expect((await sentBy(note, { owner: { id: '5', type: 'user' } })).data).toEqual({
      type: 'notes',
      id: '1',
      attributes: {},
      relationships: { owner: { data: USER } },
    });
  });
});

it('takes 0 for no record, and sends it', async () => {
  const note = await loadNote(appWith({ author: one('user', { none: 0 }) }), { author: 5 });
  await settle(() => (note.edit({ author: null }), note.save()));
  const { body } = await api.reply('PATCH /notes/1', { id: 1, author: 0 });
  await settle(() => note.edit({ author: null }));
  expect([body, note.value.author, note.dirty, api.open]).toEqual([{ author: 0 }, null, false, []]);
});

it("takes a nested record's id from its link in Spring Data REST, and sends a choice as a URL", async () => {
  const self = (path) => ({ _links: { self: { href: `http://localhost/api/${path}{?projection}` } } });
  const relations = { author: one('user', { key: 'authorId' }), teams: many('team') };
  const note = appWith(relations, { baseUrl: '/api', dialect: spring({ dataRest: true }) }).entity('note', {
    id: 1,
    load: true,
  });
  await api.reply('GET /api/notes/1', {
    ...self('notes/1'),
    author: { name: 'Ann', ...self('users/5') },
    teams: [self('teams/2')],
  });
  expect(note.value).toMatchObject({ author: { id: '5', name: 'Ann' }, teams: [{ id: '2' }] });
  await settle(() => (note.edit({ author: 6, teams: [2, 'a b'] }), note.save()));
  expect((await api.take('PATCH /api/notes/1')).body).toEqual({
    author: '/api/users/6',
    teams: ['/api/teams/2', '/api/teams/a%20b'],
  });
});
