// A related record is stored once, however the server gives it.
import { memo } from 'react';
import { createSelectors, useEntity, useEntityList } from 'reflorp';
import { many, one } from 'reflorp/relations';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore, range } from '../support/app';
import { createRelatedApp, loadNote, user } from '../support/relations';

const rename = (app, id, name) => settle(() => app.client.receive('user', { id, name }));
const bare = () => ({ store: createStore({ middleware: () => [] }), strict: false });

it.each([
  ['embedded', { id: 1, assignee: user(5) }, {}],
  ['side-loaded', { note: { id: 1, assigneeId: 5 }, users: [user(5)] }, {}],
  [
    'side-loaded by the dialect',
    { data: { id: 1, assigneeId: 5 }, more: [user(5)] },
    { included: ({ body }) => ({ user: body.more }) },
  ],
])('shows the one stored user, when it is %s', async (_, body, dialect) => {
  const app = createRelatedApp({}, { dialect });
  const note = app.entity('note', { id: 1, load: true });
  await api.reply('GET /notes/1', body);
  expect(note.value).toEqual({ id: 1, assigneeId: 5, assignee: user(5) });
  await rename(app, 5, 'New');
  const selected = createSelectors(app.configuration).selectEntity(app.store.getState(), 'note', { id: 1 });
  expect([note.value.assignee.name, selected.assignee.name]).toEqual(['New', 'New']);
  expect(JSON.stringify(app.store.getState())).not.toContain('User 5');
});

it('shows an id alone as { id }, until the record comes, and null as none', async () => {
  const app = createRelatedApp();
  const note = await loadNote(app, { assigneeId: 5, tagIds: null });
  expect([note.value.assignee, note.value.tags, api.open]).toEqual([{ id: 5 }, [], []]);
  await rename(app, 5, 'Ada');
  expect(note.value.assignee).toEqual({ id: 5, name: 'Ada' });
  await settle(() => app.client.receive('note', { id: 1, assignee: null }));
  expect(note.value.assignee).toBeNull();
});

it.each(['Ada', null])('takes the id under the key where the name has only %j', async (assignee) => {
  expect((await loadNote(createRelatedApp(), { assignee, assigneeId: 5 })).value.assignee).toEqual({ id: 5 });
});

it('takes related records from pushes, initialData and the replies to writes', async () => {
  const app = createRelatedApp();
  const note = app.entity('note', { id: 1, initialData: { id: 1, assignee: user(1) } });
  expect(note.value.assignee).toEqual(user(1));
  await settle(
    () => (app.client.receive('note', { id: 2, assignee: user(2) }), note.edit({ a: 1 }), note.save()),
  );
  await api.reply('PATCH /notes/1', { id: 1, a: 1, assignee: user(3) });
  expect(range(1, 3).map((id) => app.client.entity('user', { id }).value)).toEqual(
    range(1, 3).map((id) => user(id)),
  );
});

it('lets neither a slow list undo a rename, nor a short copy erase a loaded user', async () => {
  const app = createRelatedApp();
  const ada = app.entity('user', { id: 5, load: true });
  await api.reply('GET /users/5', user(5, { bio: 'Long' }));
  const notes = app.list('notes', { load: true });
  await settle(() => (ada.edit({ name: 'New' }), ada.save()));
  await api.reply('PATCH /users/5', user(5, { name: 'New', bio: 'Long' }));
  await api.reply('GET /notes', [{ id: 1, assignee: user(5) }]);
  expect(notes.value[0].assignee).toEqual({ id: 5, name: 'New', bio: 'Long' });
});

it("does not let a write's slow reply undo a rename", async () => {
  const app = createRelatedApp();
  const note = await loadNote(app, { assignee: user(5) });
  await settle(() => (note.edit({ a: 1 }), note.save()));
  await rename(app, 5, 'New');
  await api.reply('PATCH /notes/1', { id: 1, a: 1, assignee: user(5) });
  expect(note.value.assignee.name).toBe('New');
});

it('does not let a slow load of a user undo what a later note has embedded', async () => {
  const app = createRelatedApp();
  const ada = app.entity('user', { id: 5, load: true });
  await loadNote(app, { assignee: user(5, { name: 'New' }) });
  await api.reply('GET /users/5', user(5));
  expect(ada.value.name).toBe('New');
});

it('takes a deleted record out of each many and each one, for good', async () => {
  const app = createRelatedApp();
  const fields = {
    assignee: user(5),
    tags: [
      { id: 1, name: 'a' },
      { id: 2, name: 'b' },
    ],
  };
  const note = await loadNote(app, fields);
  await settle(
    () => (
      note.refresh(),
      app.client.evict('user', { id: 5 }),
      app.client.entity('tag', { id: 1, optimistic: true }).del()
    ),
  );
  await api.reply('GET /notes/1', { id: 1, ...fields });
  expect(note.value).toMatchObject({ assignee: null, assigneeId: null, tags: [{ id: 2 }], tagIds: [2] });
  await api.reply('DELETE /tags/1', {}, 500);
  expect(note.value.tags).toEqual(fields.tags);
});

describe('embedded children', () => {
  const comment = (id) => ({ id, text: `Text ${id}`, author: user(5) });

  it("are their parent's list", async () => {
    const app = createRelatedApp({}, { optimistic: true });
    const note = await loadNote(app, { comments: [comment(1), comment(2)] });
    const [list, draft] = [
      app.list('comments', { parentId: 1 }),
      app.entity('comment', { parentId: 1, create: true }),
    ];
    expect([list.value, note.value.comments]).toEqual(Array(2).fill([comment(1), comment(2)]));
    await settle(
      () => (
        draft.edit({ text: 'Text 3' }),
        draft.save(),
        app.client.entity('comment', { id: 1, parentId: 1 }).del()
      ),
    );
    expect(note.value.comments.map(({ text }) => text)).toEqual(['Text 2', 'Text 3']);
    await api.reply('POST /notes/1/comments', comment(3));
    await api.reply('DELETE /notes/1/comments/1', {});
    await rename(app, 5, 'New');
    expect([list.ids, note.value.comments.map(({ id, author }) => [id, author.name])]).toEqual([
      [2, 3],
      [
        [2, 'New'],
        [3, 'New'],
      ],
    ]);
  });

  it('are not undone by an older reply, of the parent or of the list', async () => {
    const app = createRelatedApp();
    const note = app.entity('note', { id: 1, load: true });
    const list = app.list('comments', { parentId: 1, load: true });
    await api.reply('GET /notes/1/comments', { data: [comment(2)], next: null });
    await api.reply('GET /notes/1', { id: 1, comments: [comment(1)] });
    expect(note.value.comments).toEqual([comment(2)]);
    await settle(() => (list.refresh(), note.refresh()));
    await api.reply('GET /notes/1', { id: 1, comments: [comment(3)] });
    await api.reply('GET /notes/1/comments', { data: [comment(2)], next: null });
    expect(list.ids).toEqual([3]);
  });
});

it('follows each relation once along a path, and shares what many records show', async () => {
  const app = createRelatedApp(
    { user: { relations: { notes: many('note', { key: 'noteIds' }) } } },
    {},
    bare(),
  );
  const list = app.list('notes', { load: true });
  const ids = range(1, 2000);
  await api.reply('GET /notes', {
    notes: ids.map((id) => ({ id, assigneeId: 5 })),
    users: [user(5, { noteIds: ids })],
  });
  const [first, second] = list.value;
  expect(first.assignee.notes[1]).toEqual({ id: 2, assigneeId: 5, assignee: { id: 5 } });
  expect(second.assignee).toBe(first.assignee);
});

it('renders only the rows that show a renamed user, and keeps the references of the rest', async () => {
  const app = createRelatedApp({}, {}, bare());
  const rendered = [];
  const Row = memo(function Row({ id }) {
    rendered.push(id);
    return useEntity('note', { id }).value.assignee.name;
  });
  const List = () => useEntityList('notes', { load: true }).ids.map((id) => <Row key={id} id={id} />);
  app.render(<List />);
  await api.reply(
    'GET /notes',
    range(1, 1000).map((id) => ({ id, assignee: user(id % 100) })),
  );
  const list = app.list('notes', {});
  const before = list.value;
  rendered.length = 0;
  await rename(app, 7, 'New');
  const showing = range(0, 9).map((hundreds) => hundreds * 100 + 7);
  expect([rendered, list.value.filter((row, index) => row !== before[index]).map(({ id }) => id)]).toEqual([
    showing,
    showing,
  ]);
});

it('holds related records against collection for as long as their owner or a draft does, also in a cycle', async () => {
  fakeTime();
  const app = createRelatedApp({ user: { relations: { pinned: one('note') } } }, { gcTime: 1000 });
  const note = await loadNote(app, {
    assignee: user(5, { pinned: 1 }),
    comments: [{ id: 1, author: user(6) }],
  });
  await settle(() => note.edit({ tags: [{ id: 9, name: 'Chosen' }] }));
  const shown = note.draft.value;
  await elapse(5000);
  expect([note.draft.value, shown.tags[0].name, shown.comments[0].author]).toEqual([
    shown,
    'Chosen',
    user(6),
  ]);
  await settle(() => (note.reset(), note.unmount()));
  await elapse(5000);
  expect(app.store.getState().reflorp).toMatchObject({ records: [], lists: [] });
});

it('shows the same values from a slice that was stored before the relations were declared', async () => {
  const fields = { assignee: user(5), tags: [{ id: 1, name: 'a' }], comments: [{ id: 1, author: user(6) }] };
  const former = createApp({ entities: { note: {} } });
  await loadNote(former, fields);
  const store = createStore({ preloadedState: JSON.parse(JSON.stringify(former.store.getState())) });
  expect(createRelatedApp({}, {}, { store }).entity('note', { id: 1 }).value).toEqual({ id: 1, ...fields });
});

describe('bad input', () => {
  it.each([
    [{ assignee: [user(5)] }, /an array in "assignee", not a user/],
    [{ assignee: { name: 'Ada' } }, /keys \[name\] in "assignee"/],
    [{ tagIds: 5 }, /5 in "tags", not tags/],
    [{ comments: [{ id: 1, author: true }] }, /true in "author"/],
  ])('refuses %j, and stores nothing of it', async (fields, message) => {
    const app = createRelatedApp();
    const note = await loadNote(app, { tags: fields.tagIds ? undefined : [{ id: 1, name: 'a' }], ...fields });
    expect([note.failure.kind, note.reason, app.client.entity('tag', { id: 1 }).value]).toEqual([
      'parse',
      expect.stringMatching(message),
      null,
    ]);
  });

  it.each([
    [{ user: { relations: { boss: one('usr') } } }, /Unknown entity "usr". Did you mean "user"/],
    [
      { user: { relations: { last: one('comment') } } },
      /an id alone names no comment for "last" of "user".*shallow/,
    ],
    [{ user: { relations: { boss: 'user' } } }, /with one\(\) and many\(\)/],
    [{ user: { touches: ['note'] } }, /"user" touches "note", which has to be its parent or a relation/],
  ])('refuses a configuration (%#)', (entities, message) => {
    expect(() => createRelatedApp(entities)).toThrow(message);
  });

  it.each([
    ['notes', 'comments.autor', /"comment" has no relation "autor". Did you mean "author"/],
    ['tags', 'note', /"tag" has no relations/],
  ])('refuses that %s include %s', (name, path, message) => {
    expect(() => createRelatedApp().client.list(name, { include: [path] })).toThrow(message);
  });
});
