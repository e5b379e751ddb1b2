// Nothing typed is lost.
import { api, settle } from '../support/api';
import { createApp, note, range } from '../support/app';

const URL = '/boards/1/notes/1';

async function reload(one, fields, headers?) {
  await settle(() => one.refresh());
  await api.reply(`GET ${URL}`, note(1, fields), 200, headers);
}
const saveEdit = (one, fields) => settle(() => (one.edit(fields), one.save()));

it('shows the typed title and the new colour after a reload', async () => {
  const one = await createApp().note({ title: 'Old', color: 'red', style: { a: 1, b: 1 } });
  await settle(() => (one.edit({ title: 'Typed' }), one.set('style.a', 2)));
  await reload(one, { title: 'Old', color: 'blue', style: { a: 1, b: 3 } });
  expect(one.draft.value).toMatchObject({ title: 'Typed', color: 'blue', style: { a: 2, b: 3 } });
  expect(one.conflicts).toEqual({});
});

it('keeps what was typed while a save was under way', async () => {
  const one = await createApp().note({ title: '' });
  await saveEdit(one, { title: 'a' });
  await settle(() => one.edit({ title: 'ab' }));
  await api.reply(`PATCH ${URL}`, note(1, { title: 'a' }));
  expect([one.draft.value.title, one.value.title, one.dirty, one.conflicts]).toEqual(['ab', 'a', true, {}]);
});

it('keeps the old value if that was typed again during the save', async () => {
  const one = await createApp().note({ title: 'x' });
  await saveEdit(one, { title: 'a' });
  await settle(() => one.edit({ title: 'x' }));
  await api.reply(`PATCH ${URL}`, note(1, { title: 'a' }));
  expect(one.changes).toEqual({ title: 'x' });
});

it("takes the server's version of what was sent", async () => {
  const one = await createApp().note();
  await saveEdit(one, { summary: ' padded ' });
  await api.reply(`PATCH ${URL}`, note(1, { summary: 'padded' }));
  expect([one.draft.value.summary, one.dirty]).toEqual(['padded', false]);
});

it('keeps what was typed before the record arrived, with no conflict', async () => {
  const one = createApp().entity('note', { id: 1, parentId: 1, load: true });
  await settle(() => one.edit({ summary: 'Early' }));
  await api.reply(`GET ${URL}`, note(1));
  expect([one.changes, one.conflicts]).toEqual([{ summary: 'Early' }, {}]);
});

it('keeps the draft of a record that someone else deleted', async () => {
  const app = createApp();
  const one = await app.note();
  await settle(() => (one.edit({ summary: 'Typed' }), app.client.evict('note', { id: 1, parentId: 1 })));
  expect([one.deleted, one.value, one.draft.value]).toEqual([true, null, { summary: 'Typed' }]);
});

describe('conflicts', () => {
  it('keeps an edited array whole when a reload reorders it', async () => {
    const one = await createApp().note({ items: ['A', 'B', 'C'] });
    await settle(() => one.set('items.1', 'B!'));
    await reload(one, { items: ['C', 'A', 'B'] });
    expect(one.draft.value.items).toEqual(['A', 'B!', 'C']);
    expect(one.conflicts).toEqual({
      items: { base: ['A', 'B', 'C'], theirs: ['C', 'A', 'B'], mine: ['A', 'B!', 'C'] },
    });
  });

  it('takes theirs by reset(path), and sends mine by save', async () => {
    const one = await createApp().note({ a: 0, b: 0, c: 0 });
    await settle(() => one.edit({ a: 1, b: 1, c: 1 }));
    await reload(one, { a: 2, b: 2, c: 1 });
    expect(Object.keys(one.conflicts)).toEqual(['a', 'b']);
    await settle(() => (one.reset('a'), one.save()));
    expect((await api.reply(`PATCH ${URL}`, note(1, { a: 2, b: 1, c: 1 }))).body).toEqual({ b: 1 });
    expect([one.conflicts, one.dirty]).toEqual([{}, false]);
  });

  it("sees none in the user's own save, when a reload brings it before its reply", async () => {
    const one = await createApp().note({ title: '' });
    await saveEdit(one, { title: 'a' });
    await settle(() => one.edit({ title: 'ab' }));
    await reload(one, { title: 'a' });
    expect(one.conflicts).toEqual({});
  });
});

describe('lock', () => {
  it('sends the version field, and after a 409 reloads and fills conflicts', async () => {
    const one = await createApp({ lock: { field: 'lock_version' } }).note({ lock_version: 1 });
    await saveEdit(one, { summary: 'Mine' });
    expect((await api.reply(`PATCH ${URL}`, { error: 'Conflict' }, 409)).body).toEqual({
      summary: 'Mine',
      lock_version: 1,
    });
    await api.reply(`GET ${URL}`, note(1, { summary: 'Theirs', lock_version: 2 }));
    expect([one.draft.reason, one.conflicts]).toEqual([
      'Conflict',
      { summary: { base: 'Note 1', theirs: 'Theirs', mine: 'Mine' } },
    ]);
    await settle(() => one.save());
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ summary: 'Mine', lock_version: 2 });
  });

  it('forgets the 409 once the last edit has given way to theirs', async () => {
    const one = await createApp({ lock: { field: 'v' } }).note({ v: 1 });
    await saveEdit(one, { summary: 'Mine' });
    await api.reply(`PATCH ${URL}`, {}, 409);
    await api.reply(`GET ${URL}`, note(1, { summary: 'Theirs', v: 2 }));
    await settle(() => one.reset('summary'));
    expect(one.draft).toMatchObject({ rejected: false, value: { summary: 'Theirs' } });
  });

  it("gives a queued save the version of the earlier one's reply", async () => {
    const one = await createApp({ lock: { field: 'v' } }).note({ v: 1 });
    await saveEdit(one, { a: 1 });
    await saveEdit(one, { b: 1 });
    await api.reply(`PATCH ${URL}`, note(1, { a: 1, v: 2 }));
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ b: 1, v: 2 });
  });

  it('does not let a queued save overwrite a conflict that the user has not seen', async () => {
    const one = await createApp({ lock: { field: 'v' } }).note({ v: 1 });
    await saveEdit(one, { summary: 'Mine' });
    await saveEdit(one, { summary: 'Mine too' });
    await api.reply(`PATCH ${URL}`, {}, 409);
    await api.reply(`GET ${URL}`, note(1, { summary: 'Theirs', v: 2 }));
    expect([api.open, one.draft.reason, one.changes]).toEqual([
      [],
      'Someone else has changed "summary".',
      { summary: 'Mine too' },
    ]);
  });

  it('sends If-Match with the latest ETag, loading one first if only a row is known', async () => {
    const app = createApp({ lock: 'etag' });
    await app.notes([1]);
    const one = app.entity('note', { id: 1, parentId: 1 });
    await saveEdit(one, { a: 1 });
    await api.reply(`GET ${URL}`, note(1), 200, { etag: '"1"' });
    await api.reply(`PATCH ${URL}`, note(1, { a: 1 }), 200, { etag: '"2"' });
    await saveEdit(one, { a: 2 });
    await api.reply(`PATCH ${URL}`, undefined, 412);
    await api.reply(`GET ${URL}`, note(1, { a: 3 }), 200, { etag: '"3"' });
    expect(Object.keys(one.conflicts)).toEqual(['a']);
    await settle(() => one.del());
    expect(api.exchanges.map(({ headers }) => headers.get('if-match')).filter(Boolean)).toEqual([
      '"1"',
      '"2"',
      '"3"',
    ]);
  });

  it('refuses to save unlocked when the server gives no ETag', async () => {
    const one = await createApp({ lock: 'etag' }).note();
    await saveEdit(one, { a: 1 });
    await api.reply(`GET ${URL}`, note(1));
    expect([one.draft.reason, api.open]).toEqual([expect.stringContaining('expose an ETag'), []]);
  });
});

it('keeps what is typed during a create in the create draft, and out of the new record', async () => {
  const app = createApp();
  const draft = app.entity('board', { create: true });
  await settle(() => (draft.edit({ title: 'Milk' }), draft.save(), draft.edit({ title: 'Milk and eggs' })));
  await api.reply('POST /boards', { id: 1, title: 'Milk' });
  expect([draft.changes, app.entity('board', { id: 1 }).draft.value]).toEqual([
    { title: 'Milk and eggs' },
    { id: 1, title: 'Milk' },
  ]);
});

describe('a draft with many edits', () => {
  const texts = (text) => Object.fromEntries(range(1, 40).map((index) => [`key${index}`, { text }]));

  it('clears exactly those that were sent', async () => {
    const one = await createApp().note({ texts: texts('old') });
    await saveEdit(one, { texts: texts('sent'), summary: 'Sent' });
    await settle(() => (one.set('texts.key7.text', 'later'), one.set('texts.key9', null)));
    await api.reply(`PATCH ${URL}`, note(1, { texts: texts('sent'), summary: 'Sent' }));
    const typed = { ...texts('sent'), key7: { text: 'later' }, key9: null };
    expect([one.changes, one.conflicts]).toEqual([{ texts: typed }, {}]);
  });

  it('keeps what a path was first typed over, and finds only its conflict', async () => {
    const one = await createApp().note({ texts: texts('old') });
    await settle(() => (one.set('texts', texts('mine')), one.set('texts.key7', { text: 'again' })));
    await reload(one, { texts: { ...texts('old'), key7: { text: 'theirs' } } });
    expect(one.conflicts).toEqual({ 'texts.key7.text': { base: 'old', theirs: 'theirs', mine: 'again' } });
  });

  it('replaces them by an edit above them', async () => {
    const one = await createApp().note({ texts: texts('old') });
    await settle(
      () => (one.set('texts', texts('mine')), one.set('texts', 'none'), one.set('texts', { a: 1 })),
    );
    expect(one.changes).toEqual({ texts: { a: 1 } });
  });
});
