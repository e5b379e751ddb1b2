// A record may turn out to have another id than the one that it was asked by.
import { screen } from '@testing-library/react';
import { Suspense } from 'react';
import { createSelectors, useEntity, useSuspenseEntity } from 'reflorp';
import { EntityData, NumberField } from 'reflorp/forms';
import userEvent from '@testing-library/user-event';
import { api, settle } from '../support/api';
import { createApp, createStore, note } from '../support/app';

const saveEdit = (one, fields) => settle(() => (one.edit(fields), one.save()));

describe('a save that changes the slug', () => {
  const post = (slug, fields = {}) => ({ slug, title: slug, ...fields });
  async function setUp(comment = {}, options = {}) {
    const app = createApp({
      entities: { post: { idField: 'slug' }, comment: { parent: 'post', ...comment } },
      ...options,
    });
    const [posts, one] = [app.list('posts', { load: true }), app.entity('post', { id: 'old', load: true })];
    const comments = app.list('comments', { parentId: 'old', load: true });
    await api.reply('GET /posts', { data: [post('old'), post('other')], next: null });
    await api.reply('GET /posts/old', post('old'));
    await api.reply('GET /posts/old/comments', { data: [{ id: 1 }], next: null });
    return { app, posts, one, comments };
  }

  it.each([
    [{}, '/posts/new/comments/1'],
    [{ shallow: true }, '/comments/1'],
  ])('takes its rows, descendants, drafts and queued writes along (%j)', async (options, commentUrl) => {
    const { app, posts, one, comments } = await setUp(options);
    const comment = app.entity('comment', { id: 1, parentId: 'old' });
    const draft = app.entity('comment', { create: true, parentId: 'old' });
    await saveEdit(one, { title: 'new' });
    await saveEdit(one, { a: 1 });
    await settle(() => (one.edit({ b: 1 }), comment.edit({ text: 'x' }), draft.edit({ text: 'y' })));
    await api.reply('PATCH /posts/old', post('new'));
    expect([one.id, one.value, posts.ids, posts.keys, comments.value, comments.parentId]).toEqual([
        'new', post('new'), ['new', 'other'], ['old', 'other'], [{ id: 1 }], 'new',
      ]); // prettier-ignore
    expect((await api.reply('PATCH /posts/new', post('new', { a: 1 }))).body).toEqual({ a: 1 });
    expect(app.client.entity('post', { id: 'new' }).changes).toEqual({ b: 1 });
    await settle(() => (one.refresh(), comment.save(), draft.save()));
    expect(api.open).toEqual(['GET /posts/new', `PATCH ${commentUrl}`, 'POST /posts/new/comments']);
    await settle(() => app.client.evict('post', { id: 'new' }));
    expect([one.deleted, comment.deleted]).toEqual([true, true]);
  });

  it('is not undone by older replies, and has a load that missed it ask again', async () => {
    const { posts, one, comments } = await setUp();
    await settle(() => (posts.refresh(), one.refresh(), comments.refresh()));
    await saveEdit(one, { title: 'new' });
    await api.reply('PATCH /posts/old', post('new'));
    await api.reply('GET /posts', { data: [post('old')], next: null });
    await api.reply('GET /posts/old/comments', { data: [{ id: 2 }], next: null });
    await api.reply('GET /posts/old', {}, 404);
    await api.reply('GET /posts/new', post('new'));
    expect([posts.value, comments.value, one.rejected, one.loading]).toEqual([
      [post('new')],
      [{ id: 2 }],
      false,
      false,
    ]);
  });

  it('is followed through a second change, until a real record has the former id', async () => {
    const { app, one, posts } = await setUp();
    for (const [from, to] of [
      ['old', 'b'],
      ['b', 'c'],
    ]) {
      await saveEdit(one, { title: to });
      await api.reply(`PATCH /posts/${from}`, post(to));
    }
    await settle(() => app.client.evict('post', { id: 'old' }));
    expect(one.value).toEqual(post('c'));
    await settle(() => app.client.receive('post', post('old')));
    expect([one.value, posts.keys]).toEqual([post('old'), ['c', 'other', 'old']]);
  });

  it('is found by the read-back after a 204', async () => {
    const { one } = await setUp();
    await saveEdit(one, { slug: 'new' });
    await api.reply('PATCH /posts/old', undefined, 204);
    await api.reply('GET /posts/old', {}, 404);
    await api.reply('GET /posts/new', post('new'));
    expect([one.id, one.value, one.dirty, one.draft.rejected]).toEqual(['new', post('new'), false, false]);
  });

  it('is not taken from a reply that lacks what was sent', async () => {
    const { one } = await setUp();
    await saveEdit(one, { title: 'new' });
    await api.reply('PATCH /posts/old', post('other'));
    expect([one.id, one.changes, one.draft.reason]).toEqual([
      'old',
      { title: 'new' },
      expect.stringContaining('idField'),
    ]);
  });
});

describe('an alias', () => {
  const board = (id, fields = {}) => ({ id, title: `Board ${id}`, ...fields });

  it('is what loads ask by, while writes use the real id', async () => {
    const app = createApp();
    const [latest, real] = [
      app.entity('board', { id: 'latest', load: true }),
      app.entity('board', { id: 1 }),
    ];
    const notes = app.list('notes', { parentId: 'latest', load: true });
    await settle(() => latest.edit({ title: 'Early' }));
    await api.reply('GET /boards/latest', board(1));
    await api.reply('GET /boards/latest/notes', [note(1)]);
    expect([latest.id, real.value, real.changes, real.conflicts, api.open]).toEqual([
      1,
      board(1),
      { title: 'Early' },
      {},
      [],
    ]);
    expect([notes.value, app.client.list('notes', { parentId: 1 }).value]).toEqual([[note(1)], [note(1)]]);
    await settle(() => (latest.save(), latest.refresh(), notes.refresh(), notes.call('clear')));
    expect(api.open.sort()).toEqual([
      'GET /boards/latest',
      'GET /boards/latest/notes',
      'PATCH /boards/1',
      'POST /boards/1/notes/clear',
    ]);
  });

  it('moves no draft and no queued write when it points elsewhere', async () => {
    const app = createApp();
    const latest = app.entity('board', { id: 'latest', load: true });
    const notes = app.list('notes', { parentId: 'latest', load: true });
    await api.reply('GET /boards/latest', board(1));
    await api.reply('GET /boards/latest/notes', [note(1)]);
    await saveEdit(latest, { a: 1 });
    await saveEdit(latest, { b: 1 });
    await settle(() => (latest.edit({ c: 1 }), latest.refresh()));
    await api.reply('GET /boards/latest', board(2));
    await api.reply('PATCH /boards/1', board(1, { a: 1 }));
    expect([latest.value, latest.dirty, notes.pending]).toEqual([board(2), false, true]);
    expect([app.client.entity('board', { id: 1 }).changes, api.open]).toEqual([
      { b: 1, c: 1 },
      ['GET /boards/latest/notes', 'PATCH /boards/1'],
    ]);
  });

  it('is not fresh because its record is, and leads on after that is deleted', async () => {
    const app = createApp({ staleTime: Infinity });
    const latest = app.entity('board', { id: 'latest', load: true });
    await api.reply('GET /boards/latest', board(1));
    await settle(() => latest.del());
    await api.reply('DELETE /boards/1', {});
    app.entity('board', { id: 'latest', load: true });
    await api.reply('GET /boards/latest', board(2));
    expect([latest.value, app.client.entity('board', { id: 1 }).deleted]).toEqual([board(2), true]);
  });

  it('is found by the load that a PUT starts with', async () => {
    const me = createApp({ dialect: { updateMethod: 'PUT' } }).entity('board', { id: 'mine' });
    await saveEdit(me, { title: 'New' });
    await api.reply('GET /boards/mine', board(1));
    await api.reply('PUT /boards/1', board(1, { title: 'New' }));
    expect([me.value.title, me.dirty, me.saving]).toEqual(['New', false, false]);
  });

  it('is in the stored slice and the selectors, and goes with a logout', async () => {
    const app = createApp();
    const loaded = app.client.load('board', { id: 'ABC' });
    await api.reply('GET /boards/ABC', board('abc'));
    const preloadedState = JSON.parse(JSON.stringify(app.store.getState()));
    const { selectEntity } = createSelectors(app.configuration);
    const next = createApp({ staleTime: Infinity }, { store: createStore({ preloadedState }) });
    const one = next.entity('board', { id: 'ABC', load: true });
    expect([await loaded, selectEntity(preloadedState, 'board', { id: 'ABC' }), one.value]).toEqual(
      Array(3).fill(board('abc')),
    );
    await settle(() => next.client.reset());
    await api.reply('GET /boards/ABC', board('Abc'));
    expect([one.id, api.lines.length]).toEqual(['Abc', 2]);
  });

  it('takes one request under Suspense', async () => {
    const Title = () => useSuspenseEntity('board', { id: 'mine' }).value.title;
    await settle(() =>
      createApp().render(
        <Suspense>
          <Title />
        </Suspense>,
      ),
    );
    await api.reply('GET /boards/mine', board(1));
    expect([(await screen.findByText('Board 1')).tagName, api.lines.length]).toEqual(['DIV', 1]);
  });

  it('takes a mounted form along', async () => {
    function Form() {
      const one = useEntity('board', { id: 'mine', load: true });
      return (
        <form onSubmit={one.save}>
          <EntityData state={one}>
            <NumberField path="size" label="Size" />
          </EntityData>
        </form>
      );
    }
    createApp().render(<Form />);
    await api.reply('GET /boards/mine', board(1, { size: 1 }));
    await userEvent.type(screen.getByLabelText('Size'), '2x{Enter}');
    expect([screen.getByLabelText('Size').value, api.open]).toEqual(['12x', []]);
  });
});
