import { persist } from 'reflorp/persist';
import { multipart } from 'reflorp/uploads';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';
import { file } from '../uploads/support';
import { LIST, ONE, everything, openTab, rest } from './tabs';

const type = (state, fields) => settle(() => state.edit(fields));
const CREATE = { parentId: 1, create: true };

it('brings back an edit and a new note, and forgets each once it is saved', async () => {
  let tab = openTab();
  await type(await tab.loadedNote(), { summary: 'Half' });
  await type(tab.entity('note', CREATE), { summary: 'New' });
  await rest();
  tab = await tab.reload();
  const [state, fresh] = [tab.note(), tab.entity('note', CREATE)];
  await rest();
  expect([state.value, state.changes, fresh.changes]).toEqual([
    note(1),
    { summary: 'Half' },
    { summary: 'New' },
  ]);
  await settle(() => (state.save(), fresh.reset()));
  await api.reply(`PATCH ${ONE}`, note(1, { summary: 'Half' }));
  await rest();
  tab = await tab.reload();
  const again = [tab.note(), tab.entity('note', CREATE)];
  await rest();
  expect(again.map(({ dirty }) => dirty)).toEqual([false, false]);
});

it('lays what is typed before the disk answers over the stored draft', async () => {
  let tab = openTab();
  await type(await tab.loadedNote(), { summary: 'Old', body: 'Kept' });
  await rest();
  tab = await tab.reload();
  tab.client.entity('note', { id: 1, parentId: 1 }).edit({ summary: 'New', done: true });
  await rest();
  tab = await tab.reload();
  const state = tab.note();
  await rest();
  expect(state.changes).toEqual({ summary: 'New', body: 'Kept', done: true });
});

it.each([
  ['with its record', {}],
  ['without its record', { options: { version: 2 } }],
])("shows another user's changes as conflicts in a draft that is restored %s", async (_, changes) => {
  let tab = openTab();
  await type(await tab.loadedNote({ size: 1 }), { summary: 'Mine', body: 'Mine', size: 2 });
  await rest();
  tab = await tab.reload(changes);
  const state = tab.note();
  await rest();
  await api.reply(`GET ${ONE}`, note(1, { summary: 'Theirs', body: 'Theirs', size: 1 }));
  expect(state.conflicts).toEqual({
    summary: { base: 'Note 1', theirs: 'Theirs', mine: 'Mine' },
    body: { base: undefined, theirs: 'Theirs', mine: 'Mine' },
  });
});

it('autosaves a restored edit only once a load shows that nobody else has changed it', async () => {
  let tab = openTab();
  await type(await tab.loadedNote({ body: 'a' }), { summary: 'Mine', body: 'Mine' });
  await rest();
  tab = await tab.reload();
  tab.note({ autosave: 100 });
  await rest();
  await rest();
  expect(api.open).toEqual([`GET ${ONE}`]);
  await api.reply(`GET ${ONE}`, note(1, { summary: 'Theirs', body: 'a' }));
  await rest();
  expect((await api.take(`PATCH ${ONE}`)).body).toEqual({ body: 'Mine' });
});

it('keeps the text of an optimistic create that got no answer, with what was typed into its row', async () => {
  let tab = openTab({ optimistic: true });
  const list = tab.notes();
  await api.reply(`GET ${LIST}`, []);
  const fresh = tab.entity('note', CREATE);
  await settle(() => (fresh.set('summary', 'New'), fresh.save(), fresh.reset()));
  await type(tab.client.entity('note', { id: list.ids[0], parentId: 1 }), { body: 'More' });
  await rest();
  tab = await tab.reload();
  const again = tab.entity('note', CREATE);
  await rest();
  expect(again.changes).toEqual({ summary: 'New', body: 'More' });
});

it('stores no secret, no header and nothing of an excluded entity, and asks for a file again', async () => {
  const request = { headers: { authorization: 'hunter1' } };
  let tab = openTab({
    request,
    options: { exclude: ['users'] },
    note: { secret: ['pin'], uploads: multipart() },
  });
  await type(await tab.loadedNote({ pin: 'hunter2' }), { summary: 'Half', pin: 'hunter3', image: file() });
  const user = tab.entity('user', { id: 1, load: true });
  await api.reply('GET /users/1', { id: 1, name: 'hunter4' });
  await type(user, { name: 'hunter5' });
  await rest();
  expect(await everything()).toMatch(/Half/);
  expect(await everything()).not.toMatch(/hunter/);
  tab = await tab.reload();
  const state = tab.note();
  await rest();
  expect([Object.keys(state.changes), state.fieldErrors]).toEqual([
    ['summary', 'image'],
    { image: { message: 'Choose this file again.' } },
  ]);
});

describe('tabs', () => {
  it("keep their own drafts, and a closed tab's goes to one other tab", async () => {
    const [a, b] = [openTab(), openTab()];
    await type(await a.loadedNote(), { summary: 'A' });
    await rest();
    const inB = await b.loadedNote();
    await rest();
    expect(inB.dirty).toBe(false);
    await type(inB, { summary: 'B' });
    await rest();
    await a.close();

    const reloaded = (await b.reload()).note();
    await rest();
    const heirs = [openTab().note(), openTab().note()];
    await rest();
    await rest();
    expect(reloaded.changes).toEqual({ summary: 'B' });
    expect(heirs.flatMap(({ changes }) => changes.summary ?? [])).toEqual(['A']);
  });

  it('take no draft from the tab whose sessionStorage they have copied', async () => {
    const a = openTab();
    await type(await a.loadedNote(), { summary: 'A' });
    await rest();
    const copy = openTab({ session: JSON.stringify({ ...JSON.parse(a.session), page: 'another' }) }).note();
    await rest();
    await rest();
    expect([copy.value, copy.dirty]).toEqual([note(1), false]);
  });
});

it.each([
  [undefined, 'user: null without a login'],
  [{ user: 'ada' }, 'whose data it stores'],
  [{ user: null, maxage: 1 }, 'Did you mean "maxAge"?'],
  [{ user: null, maxAge: '1' }, 'milliseconds'],
  [{ user: null, exclude: ['nots'] }, '"nots", which is no entity'],
])('refuses the options %j', (options, message) => {
  expect(() => createApp({ plugins: [persist(options)] })).toThrow(message);
});

it('refuses a plugin that was not called', () => {
  expect(() => createApp({ plugins: [persist] })).toThrow('"plugins" is an array of what the plugins return');
});
