import { api, settle } from '../support/api';
import { note } from '../support/app';
import { ONE, everything, openTab, rest } from './tabs';

async function typing(options?) {
  const tab = openTab(options);
  const state = await tab.loadedNote();
  await settle(() => state.edit({ summary: 'Half' }));
  await rest();
  return { tab, state };
}

it.each([
  ['forgets the user first', (tab) => ((tab.user = null), tab.client.reset())],
  ['forgets the user just after', (tab) => (tab.client.reset(), (tab.user = null))],
  ['has another user by then', (tab) => ((tab.user = 'bob'), tab.client.reset())],
])('erases all of a user at a logout that %s', async (_, logOut) => {
  const { tab, state } = await typing();
  await settle(() => (state.edit({ summary: 'Half more' }), logOut(tab)));
  await rest();
  expect(state.dirty).toBe(false);
  expect(await everything()).not.toMatch(/Half|Note|ada/);
});

it('erases at a reset in an app without a login, and then stores again', async () => {
  const { tab, state } = await typing({ options: { user: null } });
  await settle(() => tab.client.reset());
  await rest();
  expect(await everything()).not.toMatch(/Half|Note/);
  await settle(() => state.edit({ summary: 'Again' }));
  await rest();
  expect(await everything()).toMatch(/Again/);
});

it('keeps the work of a user who logs in again, also what was typed while the login had lapsed', async () => {
  const { tab, state } = await typing();
  tab.user = null;
  await settle(() => state.edit({ body: 'Lapsed' }));
  await rest();
  expect(await everything()).not.toMatch(/Lapsed/);
  await settle(() => ((tab.user = 'ada'), tab.client.reset()));
  await rest();
  expect([state.value, state.changes]).toEqual([note(1), { summary: 'Half', body: 'Lapsed' }]);
  expect(await everything()).toMatch(/Lapsed/);
});

it('restores once the user is known, which may be after the start', async () => {
  const tab = await (await typing()).tab.reload({ user: undefined });
  const state = tab.note();
  await settle();
  expect(state.dirty).toBe(false);
  tab.user = 'ada';
  await rest();
  expect(state.changes).toEqual({ summary: 'Half' });
});

it("never shows or stores one user's data as another's, even without a reset", async () => {
  const { tab, state } = await typing();
  tab.user = 'bob';
  await settle(() => tab.client.receive('board', { id: 1 }));
  await rest();
  expect([state.value, state.dirty]).toEqual([null, false]);
  const asAda = (await tab.reload({ user: 'ada' })).note();
  await rest();
  expect(asAda.changes).toEqual({ summary: 'Half' });
});

it.each([
  ['hears of it', () => undefined],
  ['has missed the message', () => jest.spyOn(BroadcastChannel.prototype, 'postMessage').mockReturnValue()],
])('resets another tab that %s, and that tab writes nothing back', async (_, deafen) => {
  const onUserChange = jest.fn();
  const [a, b] = [await typing(), await typing({ options: { onUserChange } })];
  deafen();
  await settle(() => (b.state.edit({ summary: 'Half more' }), (a.tab.user = null), a.tab.client.reset()));
  await rest();
  expect([b.state.dirty, onUserChange.mock.calls.length]).toEqual([false, 1]);
  while (api.open.length) await api.reply(`GET ${ONE}`, note(1));
  await rest();
  await b.tab.close();
  expect(await everything()).not.toMatch(/Half|Note|ada/);
});
