import { HttpResponse } from 'msw';
import { Suspense } from 'react';
import { screen } from '@testing-library/react';
import { useSuspenseEntity } from 'reflorp';
import { one } from 'reflorp/relations';
import { api, elapse, settle } from '../support/api';
import { note, range } from '../support/app';
import { LIST, ONE, everything, openTab, rest } from './tabs';

const DAY = 24 * 60 * 60 * 1000;

/** A tab that has loaded a list and stored it. */
async function visited(rows = [note(1), note(2)], options?) {
  const tab = openTab(options);
  tab.notes();
  await api.reply(`GET ${LIST}`, rows);
  await rest();
  return tab;
}

it('shows a stored list at once, as stale, and still shows it when the load fails', async () => {
  const tab = await (await visited(undefined, { staleTime: DAY })).reload();
  const list = tab.notes();
  await rest();
  expect([list.value, list.refreshing]).toEqual([[note(1), note(2)], true]);
  await api.reply(`GET ${LIST}`, HttpResponse.error());
  await rest();
  expect([list.ids, list.rejected]).toEqual([[1, 2], true]);
});

it('puts stored data under what has arrived first', async () => {
  const tab = await (await visited()).reload();
  tab.client.receive('note', { id: 1, summary: 'Pushed' }, { parentId: 1 });
  tab.client.evict('note', { id: 2, parentId: 1 });
  const list = tab.notes();
  await rest();
  expect(list.value).toEqual([note(1, { summary: 'Pushed' })]);
});

it("lets the page's own initialData replace a stored record", async () => {
  const tab = await (await visited()).reload();
  tab.notes();
  await rest();
  const state = tab.note({ load: false, initialData: note(1, { summary: 'Rendered' }) });
  await rest();
  expect(state.value.summary).toBe('Rendered');
});

it("keeps a record's fields when a later visit sees only its row", async () => {
  let tab = openTab();
  await tab.loadedNote({ body: 'Long' });
  await rest();
  tab = await tab.reload();
  tab.notes();
  await api.reply(`GET ${LIST}`, [note(1, { summary: 'Newer' })]);
  await rest();
  const state = tab.note();
  await rest();
  expect(state.value).toEqual(note(1, { summary: 'Newer', body: 'Long' }));
  const later = (await tab.reload()).note();
  await rest();
  expect(later.value).toEqual(note(1, { summary: 'Newer', body: 'Long' }));
});

it('brings related records along in the same render, and loads the included ones again', async () => {
  const options = { note: { relations: { owner: one('user') } } };
  const tab = await (await visited([note(1, { owner: { id: 5, name: 'Old' } })], options)).reload();
  const names = new Set();
  const list = tab.notes({ include: ['owner'], then: (rows) => (names.add(rows[0].owner.name), rows) });
  void list.value;
  await rest();
  await api.reply('GET /users/5', { id: 5, name: 'New' });
  expect([list.value[0].owner.name, [...names]]).toEqual(['New', ['Old', 'New']]);
});

it('finds a record by its alias, and gives a Suspense hook its record offline', async () => {
  let tab = openTab();
  tab.entity('user', { id: 'me', load: true });
  await api.reply('GET /users/me', { id: 5, name: 'Ada' });
  await rest();
  tab = await tab.reload();
  const Name = () => useSuspenseEntity('user', { id: 'me' }).value.name;
  api.serve(() => HttpResponse.error());
  tab.render(
    <Suspense>
      <Name />
    </Suspense>,
  );
  await rest();
  await rest();
  expect(screen.getByText('Ada')).toBeVisible();
});

it('leaves the disk alone when memory is collected, but not when a record is deleted or refused', async () => {
  const tab = openTab({ gcTime: 1000 });
  const first = tab.notes();
  await api.reply(`GET ${LIST}`, [note(1), note(2)]);
  first.unmount();
  await rest(2000);
  expect(tab.client.dehydrate().records.flat()).toEqual([]);
  await settle(() => tab.client.evict('note', { id: 2, parentId: 1 }));
  await rest(2000);
  const second = tab.notes();
  await rest();
  expect(second.ids).toEqual([1]);
  tab.note();
  await api.reply(`GET ${ONE}`, {}, 403);
  await rest();
  expect(await everything()).not.toMatch(/Note/);
});

it.each([
  ['its age', () => jest.setSystemTime(Date.now() + 8 * DAY), {}],
  ['a new version', () => undefined, { options: { version: 2 } }],
])('drops the data for %s, and keeps the drafts', async (_, wait, changes) => {
  let tab = await visited();
  await settle(() => tab.client.entity('note', { create: true, parentId: 1 }).set('summary', 'Half'));
  await rest();
  wait();
  tab = await tab.reload(changes);
  const [list, fresh] = [tab.notes(), tab.entity('note', { create: true, parentId: 1 })];
  await rest(4000);
  expect([list.value, fresh.changes]).toEqual([null, { summary: 'Half' }]);
  expect(await everything()).not.toMatch(/Note/);
});

it('shows what was last on screen without waiting for IndexedDB', async () => {
  const tab = await visited();
  jest.spyOn(IDBFactory.prototype, 'open').mockImplementation(() => new IDBOpenDBRequest());
  const list = (await tab.reload()).notes();
  await settle();
  expect(list.value).toEqual([note(1), note(2)]);
});

it('shows no copy of the screen that is older than what another tab has stored since', async () => {
  const tab = await visited();
  await tab.close();
  const other = openTab();
  await other.loadedNote({ summary: 'Newer' });
  await rest();
  const list = (await tab.reload()).notes();
  await rest();
  expect(list.value).toEqual([note(1, { summary: 'Newer' }), note(2)]);
});

it('reads a list that is too long for localStorage from IndexedDB, without a request for each row', async () => {
  const tab = await visited(range(1, 100).map((id) => note(id, { body: 'x'.repeat(1000) })));
  for (let round = 0; round < 3; round++) await rest();
  expect(JSON.stringify(Object.entries(localStorage))).not.toMatch(/Note/);
  const get = jest.spyOn(IDBObjectStore.prototype, 'get');
  const list = (await tab.reload()).notes();
  await rest();
  expect(list.ids).toHaveLength(100);
  expect(get.mock.calls.length).toBeLessThan(20);
});

it('counts the age from the latest load, even if that brought nothing new', async () => {
  let tab = await visited();
  for (const reply of [true, false]) {
    jest.setSystemTime(Date.now() + 5 * DAY);
    tab = await tab.reload();
    const list = tab.notes();
    await rest();
    expect(list.ids).toEqual([1, 2]);
    if (reply) await api.reply(`GET ${LIST}`, [note(1), note(2)]);
    await rest();
  }
});

it('writes only the draft for a keystroke, and only the record for its save', async () => {
  const tab = await visited(range(1, 200).map((id) => note(id)));
  const state = tab.note({ load: false });
  await rest();
  const put = jest.spyOn(IDBObjectStore.prototype, 'put');
  const written = () => {
    const stores = put.mock.contexts.splice(0);
    return put.mock.calls.splice(0).flatMap(([, key], at) => (stores[at].name === 'meta' ? [] : key[1]));
  };
  for (const summary of ['a', 'ab', 'abc']) await settle(() => state.edit({ summary }));
  await elapse(0);
  await rest();
  expect(written()).toEqual(['board:1/note:1']);
  await settle(() => state.save());
  await api.reply(`PATCH ${ONE}`, note(1, { summary: 'abc' }));
  await rest();
  expect(written()).toEqual(['board:1/note:1']);
});
