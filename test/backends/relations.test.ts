/** @jest-environment node */
// The four ways in which real servers give a relation. Each step is checked by asking the server itself.
import { createClient } from 'reflorp';
import { djangoRest, jsonApi, rails } from 'reflorp/dialects';
import { many, one } from 'reflorp/relations';
import { server as mock } from '../support/api';
import { startFortune } from './fortune';
import { play, save, watch } from './steps';
import { liveFetch } from './tape';

const ONE = { id: 1 };
const connect = (dialect, entities) => (fetch) =>
  createClient({ configuration: { dialect, entities, request: { fetch } } });

// Issue 1 has no assignee, and the one user is the author of all issues.
play(
  'Redmine, which embeds a user and takes its id',
  'redmine-relations',
  connect(
    { ...rails({ snakeCase: true }), suffix: '.json' },
    {
      user: {},
      issue: {
        relations: { author: one('user'), assignedTo: one('user', { key: 'assignedToId', none: '' }) },
      },
    },
  ),
  async (client, ask) => {
    const { author, assignedTo } = await client.load('issue', ONE);
    expect([author, assignedTo]).toEqual([{ id: 1, name: 'Redmine Admin' }, undefined]);
    client.receive('user', { id: 1, login: 'admin' });
    await save(client, 'issue', ONE, { assignedTo: author });
    expect((await ask('/issues/1.json')).issue.assigned_to).toEqual(author);
    expect(client.entity('issue', ONE).value.assignedTo).toMatchObject({ ...author, login: 'admin' });
    await save(client, 'issue', ONE, { assignedTo: null });
    expect([
      (await ask('/issues/1.json')).issue.assigned_to,
      client.entity('issue', ONE).value.assignedTo,
    ]).toEqual([undefined, undefined]);
    expect(client.entity('issue', ONE).dirty).toBe(false);
  },
);

// Board 1, "Full", has the notes 1 to 25, and board 2 is "Empty".
play(
  'Django REST framework, which has an id under the name',
  'drf-relations',
  connect(djangoRest(), { board: {}, note: { relations: { board: one('board') } } }),
  async (client, ask) => {
    const notes = await client.load('notes', { include: ['board'] });
    expect(notes.map(({ board }) => board.title)).toEqual(Array(10).fill('Full'));
    await save(client, 'note', ONE, { board: 2 });
    expect((await ask('/notes/1/')).board).toBe(2);
    expect((await client.load('note', { ...ONE, include: ['board'] })).board).toEqual({
      id: 2,
      title: 'Empty',
    });
    await save(client, 'note', ONE, { board: 99 });
    expect([Object.keys(client.entity('note', ONE).fieldErrors), (await ask('/notes/1/')).board]).toEqual([
      ['board'],
      2,
    ]);
  },
);

// Each note is Ann's. Note 1 has the tag "red" and one task, which a single note embeds. Users and tags are side-loaded.
play(
  'Rails, which side-loads and embeds',
  'rails-relations',
  connect(rails({ snakeCase: true }), {
    user: {},
    tag: {},
    task: { parent: 'note' },
    note: {
      relations: {
        assignee: one('user', { key: 'assigneeId' }),
        tags: many('tag', { key: 'tagIds' }),
        tasks: many('task'),
      },
    },
  }),
  async (client, ask) => {
    const shown = () => client.entity('note', ONE).value;
    await client.load('notes');
    await save(client, 'user', ONE, { name: 'Anne' });
    expect(client.list('notes').value.map(({ assignee }) => assignee.name)).toEqual(Array(10).fill('Anne'));

    await client.load('note', ONE);
    const { value: tag } = await save(client, 'tag', { create: true }, { name: 'green' });
    await save(client, 'note', ONE, { assignee: 2, tags: [...shown().tags, tag] });
    expect((await ask('/notes/1')).note).toMatchObject({ assignee_id: 2, tag_ids: [1, tag.id] });
    expect(shown()).toMatchObject({ assignee: { name: 'Bob' }, tags: [{ name: 'red' }, { name: 'green' }] });

    await save(client, 'task', { parentId: 1, create: true }, { label: 'Second' });
    await client.entity('task', { id: 1, parentId: 1 }).del();
    expect([shown().tasks, (await ask('/notes/1')).note.tasks]).toEqual(
      Array(2).fill([{ id: 2, label: 'Second' }]),
    );
    await save(client, 'note', ONE, { assigneeId: 99 });
    expect(Object.keys(client.entity('note', ONE).fieldErrors)).toEqual(['assigneeId', 'assignee']);
  },
);

it('works with JSON:API, live, which has relationships and included', async () => {
  mock.close();
  const server = await startFortune();
  const { fetch, quiet } = watch(liveFetch(server.origin));
  const client = connect(jsonApi({ dashes: true }), {
    user: {},
    tag: {},
    note: { relations: { author: one('user'), tags: many('tag', { key: 'tagIds' }) } },
    checkItem: { relations: { note: one('note') } },
  })(fetch);
  try {
    const [first] = await client.load('notes', { query: { include: 'author' }, include: ['tags'] });
    expect(first).toMatchObject({ author: { id: '1', name: 'Ann' }, tags: [{ id: '1', name: 'red' }] });
    await client.load('note', ONE);
    await server.update('note', 1, { tags: [2] });
    await save(client, 'note', ONE, { author: 2 });
    await quiet();
    expect([await server.find('note', 1), client.entity('note', ONE).value]).toMatchObject([
      { author: 2, tags: [2] },
      { author: { id: '2' }, tagIds: ['2'] },
    ]);
    await save(client, 'note', ONE, { author: null, tags: [1, 2] });
    const { value } = await save(client, 'checkItem', { create: true }, { label: 'First', note: first });
    await quiet();
    expect([await server.find('note', 1), await server.find('checkItem', value.id)]).toMatchObject([
      { author: null, tags: [1, 2] },
      { note: 1 },
    ]);
    expect(client.entity('note', ONE).dirty).toBe(false);
  } finally {
    server.stop();
  }
});
