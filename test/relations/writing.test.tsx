// A choice is an edit of ids.
import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEntity } from 'reflorp';
import { EntityData, SelectField, useEntityField } from 'reflorp/forms';
import { z } from 'zod';
import { api, settle } from '../support/api';
import { createRelatedApp, loadNote, user } from '../support/relations';

const tag = (id) => ({ id, name: `Tag ${id}` });
async function setUp(entities?, options?) {
  const app = createRelatedApp(entities, options);
  await settle(() => app.client.receive('user', user(6)));
  return { app, note: await loadNote(app, { assignee: user(5), tags: [tag(1), tag(2)] }) };
}

it.each([
  ['assignee', user(6), { assigneeId: 6 }, { assignee: user(6) }],
  ['assignee', user(7), { assigneeId: 7 }, { assignee: user(7) }],
  ['assignee', 6, { assigneeId: 6 }, { assignee: user(6) }],
  ['assignee.id', '6', { assigneeId: 6 }, { assignee: user(6) }],
  ['assigneeId', 6, { assigneeId: 6 }, { assignee: user(6) }],
  ['assignee', null, { assigneeId: null }, { assignee: null }],
  ['tags', [2, tag(3)], { tagIds: [2, 3] }, { tags: [tag(2), tag(3)] }],
  ['tags.0', tag(3), { tagIds: [3, 2] }, { tags: [tag(3), tag(2)] }],
  ['tagIds.2', 9, { tagIds: [1, 2, 9] }, { tags: [tag(1), tag(2), { id: 9 }] }],
])('shows %s set to %j at once, and sends ids', async (path, value, sent, shown) => {
  const { note } = await setUp();
  await settle(() => note.set(path, value));
  expect([note.draft.value, note.value.assignee]).toMatchObject([shown, user(5)]);
  let result;
  await settle(() => (result = note.save()));
  expect((await api.reply('PATCH /notes/1', undefined, 204)).body).toEqual(sent);
  expect([(await result).value, note.dirty]).toMatchObject([shown, false]);
});

it('sends only ids in a whole record, and from defaults', async () => {
  const { app, note } = await setUp(
    { note: { defaults: { tags: [tag(1)] } } },
    { dialect: { updateMethod: 'PUT' } },
  );
  await settle(() => (note.edit({ a: 1 }), note.save(), app.client.entity('note', { create: true }).save()));
  expect([(await api.take('PUT /notes/1')).body, (await api.take('POST /notes')).body]).toEqual([
    { id: 1, a: 1, assigneeId: 5, tagIds: [1, 2] },
    { tagIds: [1] },
  ]);
});

it('compares ids, so a choice survives a reload, and a renamed user is no conflict', async () => {
  const { note } = await setUp();
  await settle(() => note.edit({ assignee: { id: '5', name: 'Stale' } }));
  expect([note.dirty, note.draft.value.assignee]).toEqual([false, user(5)]);
  await settle(() => (note.edit({ assignee: 6 }), note.refresh()));
  await api.reply('GET /notes/1', { id: 1, assignee: user(5, { name: 'New' }) });
  expect([note.draft.value.assignee, note.conflicts]).toEqual([user(6), {}]);
  await settle(() => note.refresh());
  await api.reply('GET /notes/1', { id: 1, assignee: user(7) });
  expect(note.conflicts).toEqual({ assignee: { base: 5, theirs: 7, mine: 6 } });
  await settle(() => note.reset('assignee'));
  expect(note.draft.value.assignee).toEqual(user(7));
});

it('finds a choice that the server has ignored', async () => {
  const { note } = await setUp();
  await settle(() => (note.edit({ assignee: 6 }), note.save()));
  await api.reply('PATCH /notes/1', undefined, 204);
  await api.reply('GET /notes/1', { id: 1, assignee: user(5) });
  expect([note.draft.value.assignee, note.fieldErrors.assignee.message]).toEqual([
    user(6),
    'The server did not save this.',
  ]);
});

it.each(['assignee', 'assigneeId'])(
  'shows an error on %s under both paths, until the next choice',
  async (name) => {
    const { note } = await setUp();
    await settle(() => (note.edit({ assignee: 6 }), note.save()));
    await api.reply('PATCH /notes/1', { errors: { [name]: ['Away'] } }, 422);
    expect(note.fieldErrors).toEqual({ assignee: { message: 'Away' }, assigneeId: { message: 'Away' } });
    await settle(() => note.edit({ assignee: null }));
    expect(note.fieldErrors).toEqual({});
  },
);

it('raises no alarm where the server keeps no order among them', async () => {
  const { note } = await setUp();
  await settle(() => (note.edit({ tags: [2, 1] }), note.save()));
  await api.reply('PATCH /notes/1', undefined, 204);
  await api.reply('GET /notes/1', { id: 1, tagIds: [1, 2] });
  expect([note.dirty, note.fieldErrors]).toEqual([false, {}]);
});

it("shows an action's optimistic choice", async () => {
  const { note } = await setUp();
  await settle(() => note.call('claim', { optimistic: { assignee: user(6) } }));
  expect(note.value.assignee).toEqual(user(6));
});

it('gives the schema the related records', async () => {
  const { note } = await setUp({
    note: { schema: z.object({ assignee: z.object({ name: z.string() }, 'Choose') }) },
  });
  await settle(() => (note.edit({ assignee: null }), note.save()));
  expect(note.fieldErrors.assignee.message).toBe('Choose');
  await settle(() => (note.edit({ assignee: 6 }), note.save()));
  expect(api.open).toEqual(['PATCH /notes/1']);
});

it.each([
  ['assignee.name', 'x', /"assignee.name" belongs to a user.*useEntity\('user'/],
  ['tags.0.name', 'x', /belongs to a tag/],
  ['assignee', [6], /an array in "assignee"/],
])('refuses %s set to %j, and keeps the draft', async (path, value, message) => {
  const { note } = await setUp();
  expect(() => note.set(path, value)).toThrow(message);
  expect(note.dirty).toBe(false);
});

it('binds a field by either path, and by the id', async () => {
  const app = createRelatedApp();
  const Name = () => <p>{useEntityField('assignee.name').value}</p>;
  function Form() {
    const note = useEntity('note', { id: 1, load: true });
    return (
      <EntityData state={note}>
        <SelectField path="assigneeId" label="Assignee" options={[5, 6]} />
        <Name />
      </EntityData>
    );
  }
  app.client.receive('user', user(6));
  app.render(<Form />);
  await api.reply('GET /notes/1', { id: 1, assignee: user(5) });
  await userEvent.selectOptions(screen.getByLabelText('Assignee'), '6');
  screen.getByText('User 6');
  await settle(() => app.client.receive('user', { id: 6, name: 'New' }));
  expect(screen.getByText('New').tagName).toBe('P');
});

describe.each([
  [{ id: 1 }, 'PATCH /notes/1'],
  [{ create: true }, 'POST /notes'],
])('an optimistic row that is chosen in %j', (entry, line) => {
  async function choose() {
    const { app } = await setUp();
    const [note, tags] = [app.entity('note', entry), app.list('tags', { load: true })];
    await api.reply('GET /tags', []);
    const draft = app.entity('tag', { create: true, optimistic: true });
    await settle(() => (draft.edit({ name: 'Tag 9' }), draft.save()));
    await settle(() => (note.edit({ summary: 'Typed', tags: [1, tags.value[0]] }), note.save()));
    expect([note.draft.value.tags[1].name, api.open]).toEqual(['Tag 9', ['POST /tags']]);
    return note;
  }

  it('makes the save wait for its id', async () => {
    const note = await choose();
    await api.reply('POST /tags', tag(9));
    expect(note.draft.value.tags).toEqual([tag(1), tag(9)]);
    expect((await api.reply(line, { id: 1, summary: 'Typed', tagIds: [1, 9] })).body).toEqual({
      summary: 'Typed',
      tagIds: [1, 9],
    });
    expect([note.dirty, api.open]).toEqual([false, []]);
  });

  it('fails the save, with the draft whole, if its create fails', async () => {
    const note = await choose();
    await api.reply('POST /tags', {}, 500);
    expect([note.fieldErrors.tags.message, note.changes.summary, note.draft.value.tags.length, api.open]).toEqual([
      'This tag was never created.', 'Typed', 2, [],
    ]); // prettier-ignore
  });
});
