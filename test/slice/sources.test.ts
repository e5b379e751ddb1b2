// A short view never damages a long one.
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const ONE = { id: 1, parentId: 1 };
const style = { color: 'red', bold: true, size: 1 };

/** Brings note 1 as a row of a list. */
async function row(app, fields, query = {}) {
  await settle(() => app.client.list('notes', { parentId: 1, query }).refresh());
  await api.reply(api.open.at(-1), [note(1, fields)]);
}
async function load(app, fields, headers?) {
  await settle(() => app.client.entity('note', ONE).refresh());
  await api.reply(`GET ${URL}`, note(1, fields), 200, headers);
}
const push = (app, fields) => settle(() => app.client.receive('note', note(1, fields), ONE));
const valueIn = (app) => app.client.entity('note', ONE).value;
const saveSet = (one, path, value) => settle(() => (one.set(path, value), one.save()));

describe.each([
  ['a row', row],
  ['a push', push],
])('%s', (_, bring) => {
  it('merges into nested objects and rows, and replaces those with another id', async () => {
    const app = createApp();
    await load(app, {
      style,
      author: { id: 1, name: 'Ada' },
      tasks: [
        { id: 1, label: 'A' },
        { id: 2, label: 'B' },
      ],
    });
    await bring(app, { style: { color: 'blue' }, author: { id: 2 }, tasks: [{ id: 2 }] });
    expect(valueIn(app)).toEqual(
      note(1, { style: { ...style, color: 'blue' }, author: { id: 2 }, tasks: [{ id: 2, label: 'B' }] }),
    );
  });

  it('that brings a new version is no licence to overwrite what it lacks', async () => {
    const app = createApp({ lock: { field: 'v' } });
    const one = await app.note({ body: 'Old', v: 1 });
    await settle(() => one.edit({ body: 'Mine' }));
    await bring(app, { v: 2 });
    await settle(() => one.save());
    await api.reply(`GET ${URL}`, note(1, { body: 'Theirs', v: 2 }));
    expect([one.conflicts, one.draft.rejected, api.open]).toEqual([
      { body: { base: 'Old', theirs: 'Theirs', mine: 'Mine' } },
      true,
      [],
    ]);
  });

  it('that has changed the record makes a PUT load it again, and send nothing that only lists have', async () => {
    const app = createApp({ dialect: { updateMethod: 'PUT' } });
    const one = await app.note({ body: 'Old' });
    await bring(app, { summary: 'Theirs', count: 3 });
    await saveSet(one, 'done', true);
    await api.reply(`GET ${URL}`, note(1, { summary: 'Theirs', body: 'Theirs' }));
    expect((await api.take(`PUT ${URL}`)).body).toEqual(
      note(1, { summary: 'Theirs', body: 'Theirs', done: true }),
    );
  });
});

it('lets a row clear, at any depth, only what its own list has brought before', async () => {
  const app = createApp();
  await load(app, { body: 'Long', style });
  await row(app, { assignee: { id: 5 }, style: { color: 'red', bold: true } });
  await row(app, { style: {} }, { q: 'other' });
  expect(valueIn(app)).toEqual(note(1, { body: 'Long', style, assignee: { id: 5 } }));
  await row(app, { style: { color: 'red' } });
  expect(valueIn(app)).toEqual(note(1, { body: 'Long', style: { color: 'red', size: 1 } }));
});

it('lets a single load clear all that it lacks, but for what only lists have brought', async () => {
  const app = createApp();
  await load(app, { body: 'Long', style });
  await row(app, { count: 3, body: 'Long' });
  await push(app, { typing: true });
  await load(app, { style: { color: 'red' } });
  expect(valueIn(app)).toEqual(note(1, { count: 3, style: { color: 'red' } }));
});

it('lets no older row clear what a later load has brought', async () => {
  const app = createApp();
  await row(app, { assignee: 1 });
  await settle(() => app.client.list('notes', { parentId: 1 }).refresh());
  await load(app, { assignee: 2 });
  await api.reply(`GET ${LIST}`, [note(1)]);
  expect(valueIn(app).assignee).toBe(2);
});

describe('an edited object or array', () => {
  it('goes out with all its keys, and with no load after a row that has changed nothing', async () => {
    const app = createApp();
    const one = await app.note({ style });
    await row(app, { style: { color: 'red' } });
    await saveSet(one, 'style.color', 'blue');
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ style: { ...style, color: 'blue' } });
  });

  it.each([
    ['style.color', { style: { color: 'red' } }, { style }, { style: { ...style, color: 'X' } }],
    [
      'tasks.0.label',
      { tasks: [{ id: 1, label: 'A' }] },
      { tasks: [{ id: 1, label: 'A', done: true }] },
      { tasks: [{ id: 1, label: 'X', done: true }] },
    ],
  ])('is loaded first if %s was edited in a row', async (path, short, long, sent) => {
    const app = createApp();
    await row(app, short);
    await saveSet(app.entity('note', ONE), path, 'X');
    await api.reply(`GET ${URL}`, note(1, long));
    expect((await api.take(`PATCH ${URL}`)).body).toEqual(sent);
  });

  it('does not replace the rows that a list had cut off', async () => {
    const app = createApp();
    await row(app, { tags: ['a'] });
    const one = app.entity('note', ONE);
    await saveSet(one, 'tags.1', 'mine');
    await api.reply(`GET ${URL}`, note(1, { tags: ['a', 'b', 'c'] }));
    expect([Object.keys(one.conflicts), one.changes, api.open]).toEqual([
      ['tags'],
      { tags: ['a', 'mine'] },
      [],
    ]);
  });

  it.each([
    [404, [`PATCH ${URL}`]],
    [405, [`PATCH ${URL}`]],
    [500, []],
  ])('after a load that gives %i leaves %j open', async (status, open) => {
    const app = createApp();
    await row(app, { style });
    const one = app.entity('note', ONE);
    await saveSet(one, 'style.color', 'blue');
    await api.reply(`GET ${URL}`, {}, status);
    expect([api.open, one.rejected, one.dirty]).toEqual([open, false, true]);
  });

  it('keeps the keys that a short reply lacks until the read-back, and loses one that the user removed', async () => {
    const one = await createApp().note({ style });
    await settle(() => (one.edit({ style: { color: 'blue', bold: true } }), one.save()));
    await api.reply(`PATCH ${URL}`, note(1, { style: { color: 'blue' } }));
    expect([one.value.style, api.open]).toEqual([{ color: 'blue', bold: true }, [`GET ${URL}`]]);
  });
});

it.each([
  [1, [`PATCH ${URL}`]],
  [2, []],
])('sets a field that rows lack under a lock, where the version is then %i: %j', async (v, open) => {
  const app = createApp({ lock: { field: 'v' } });
  await row(app, { v: 1 });
  const one = app.entity('note', ONE);
  await settle(() => one.edit({ body: 'Mine' }));
  await row(app, { v });
  await settle(() => one.save());
  await api.reply(`GET ${URL}`, note(1, { body: 'Long', v }));
  expect(api.open).toEqual(open);
});

it('does not let a queued save overwrite what the read-back of a doubted one has brought', async () => {
  const one = await createApp({ lock: { field: 'v' } }).note({ a: 0, v: 1 });
  await saveSet(one, 'a', 1);
  await saveSet(one, 'a', 2);
  await api.reply(`PATCH ${URL}`, note(1, { a: 0, v: 1 }));
  await api.reply(`GET ${URL}`, note(1, { a: 9, v: 3 }));
  expect([one.conflicts, api.open]).toEqual([{ a: { base: 1, theirs: 9, mine: 2 } }, []]);
});

describe("lock: 'etag'", () => {
  it("loads the tag before it deletes a list's row", async () => {
    const app = createApp({ lock: 'etag' });
    await row(app, {});
    await settle(() => app.client.entity('note', ONE).del());
    await api.reply(`GET ${URL}`, note(1), 200, { etag: '"1"' });
    expect((await api.take(`DELETE ${URL}`)).headers.get('if-match')).toBe('"1"');
  });

  it('names a weak tag as the cause of a 412', async () => {
    const app = createApp({ lock: 'etag' });
    await load(app, {}, { etag: 'W/"1"' });
    const one = app.entity('note', ONE);
    await saveSet(one, 'a', 1);
    await api.reply(`PATCH ${URL}`, undefined, 412);
    await api.reply(`GET ${URL}`, note(1), 200, { etag: 'W/"1"' });
    expect(one.draft.reason).toMatch(/412\. The ETag W\/"1" is weak.*Compression/);
  });
});
