import { one } from 'reflorp/relations';
import { api, settle } from '../support/api';
import { note } from '../support/app';
import { LIST, ONE, openTab, rest } from './tabs';

const save = (state, fields) => settle(() => (state.edit(fields), state.save()));

async function twoTabs(options?, other = options) {
  const [a, b] = [openTab(options), openTab(other)];
  const lists = [a.notes(), b.notes()];
  for (let count = 0; count < 2; count++) await api.reply(`GET ${LIST}`, [note(1), note(2)]);
  await rest();
  return { a, b, list: lists[1] };
}

it("shows a save, a create and a delete in the other tab without a request, and keeps that tab's draft", async () => {
  const { a, b, list } = await twoTabs();
  const inB = b.note({ load: false });
  await settle(() => inB.edit({ summary: 'B' }));
  await save(a.note({ load: false }), { summary: 'A' });
  await api.reply(`PATCH ${ONE}`, note(1, { summary: 'A' }));
  await save(a.entity('note', { create: true, parentId: 1 }), { summary: 'Note 3' });
  await api.reply(`POST ${LIST}`, note(3));
  await settle(() => a.client.entity('note', { id: 2, parentId: 1 }).del());
  await api.reply(`DELETE ${LIST}/2`, undefined, 204);
  await rest();
  expect(list.value).toEqual([note(1, { summary: 'A' }), note(3)]);
  expect([inB.conflicts, api.open]).toEqual([{ summary: { base: 'Note 1', theirs: 'A', mine: 'B' } }, []]);
});

it('passes on what the read-back shows, and no field of which the other tab has a newer copy', async () => {
  const { a, b, list } = await twoTabs();
  await settle(() => b.client.receive('note', { id: 1, summary: 'Newer' }, { parentId: 1 }));
  await save(a.note({ load: false }), { slug: 'A B' });
  await api.reply(`PATCH ${ONE}`, undefined, 204);
  await rest();
  expect(list.value[0]).toEqual(note(1, { summary: 'Newer', slug: 'A B' }));
  await api.reply(`GET ${ONE}`, note(1, { summary: 'Newer', slug: 'a-b' }));
  await rest();
  expect(list.value[0].slug).toBe('a-b');
});

it('wins over a load that the other tab has started before', async () => {
  const [a, b] = [openTab(), openTab()];
  const inA = await a.loadedNote();
  const list = b.notes();
  await save(inA, { summary: 'A' });
  await api.reply(`PATCH ${ONE}`, note(1, { summary: 'A' }));
  await rest();
  await api.reply(`GET ${LIST}`, [note(1)]);
  expect(list.value[0].summary).toBe('A');
});

it('brings the chosen related record along', async () => {
  const { a, list } = await twoTabs({ note: { relations: { owner: one('user') } } });
  await save(a.note({ load: false }), { owner: 5 });
  await api.reply(`PATCH ${ONE}`, note(1, { owner: { id: 5, name: 'Ada' } }));
  await rest();
  expect(list.value[0].owner).toEqual({ id: 5, name: 'Ada' });
});

it.each([
  ['another user', { user: 'bob', options: { loginPerTab: true } }, []],
  ['another backend', { baseUrl: '/' }, []],
  ['another version of the app, which loads for itself', { options: { version: 2 } }, [`GET ${LIST}`]],
])('gives no record to %s', async (_, other, requests) => {
  const { a, list } = await twoTabs({ options: { loginPerTab: true } }, other);
  await save(a.note({ load: false }), { summary: 'A' });
  await api.reply(`PATCH ${ONE}`, note(1, { summary: 'A' }));
  await rest();
  expect([list.value[0], api.open]).toEqual([note(1), requests]);
});

it('leaves a tab unchanged when the other one collects the same data', async () => {
  const [a, b] = [openTab(), openTab({ gcTime: 10 })];
  const [inA, inB] = [await a.loadedNote(), await b.loadedNote()];
  inB.unmount();
  await rest();
  await rest();
  const again = (await a.reload()).note();
  await rest();
  expect([inA.value, again.value]).toEqual([note(1), note(1)]);
});

describe('two tabs that get a 401 together', () => {
  async function lapse() {
    const renewals = [];
    const request = { onUnauthorized: () => new Promise((resolve) => renewals.push(resolve)) };
    const tabs = [openTab({ request }), openTab({ request })];
    await rest();
    const states = tabs.map((tab) => tab.note());
    for (let count = 0; count < 2; count++) await api.reply(`GET ${ONE}`, {}, 401);
    await rest();
    expect([renewals.length, api.open]).toEqual([1, []]);
    renewals[0]();
    await rest();
    await api.reply(`GET ${ONE}`, note(1));
    return { renewals, states };
  }

  it('renew once, if the new token serves both', async () => {
    const { renewals, states } = await lapse();
    await api.reply(`GET ${ONE}`, note(1));
    expect([renewals.length, states.map(({ fulfilled }) => fulfilled)]).toEqual([1, [true, true]]);
  });

  it('renew one after the other, if each has its own token', async () => {
    const { renewals, states } = await lapse();
    await api.reply(`GET ${ONE}`, {}, 401);
    await rest();
    renewals[1]();
    await rest();
    await api.reply(`GET ${ONE}`, note(1));
    expect(states.map(({ fulfilled }) => fulfilled)).toEqual([true, true]);
  });
});
