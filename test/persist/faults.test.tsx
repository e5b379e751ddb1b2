// Storage that is full, blocked, cut off, damaged, or from another release.
import { readFileSync } from 'node:fs';
import { settle } from '../support/api';
import { note } from '../support/app';
import { everything, onDisk, openTab, rest } from './tabs';

const SPACE = '["","ada"]';

async function typing() {
  const tab = openTab();
  const state = await tab.loadedNote();
  await settle(() => state.edit({ summary: 'Half' }));
  await rest();
  return { tab, state };
}

it('drops the cache to make room for a draft', async () => {
  const { tab, state } = await typing();
  jest.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
    throw new DOMException('Full', 'QuotaExceededError');
  });
  await settle(() => state.edit({ summary: 'Half more' }));
  await rest();
  expect(await everything()).toMatch(/Half more/);
  expect([await onDisk((database) => database.count('cache')), tab.errors]).toEqual([0, []]);
});

it('opens a connection again that was cut', async () => {
  const { tab, state } = await typing();
  jest.spyOn(IDBDatabase.prototype, 'transaction').mockImplementationOnce(() => {
    throw new DOMException('Closing', 'InvalidStateError');
  });
  await settle(() => state.edit({ summary: 'Half more' }));
  await rest();
  expect([/Half more/.test(await everything()), tab.errors]).toEqual([true, []]);
});

it.each([
  [
    'throws',
    () => {
      throw new DOMException('Blocked', 'SecurityError');
    },
  ],
  ['never answers', () => new IDBOpenDBRequest()],
])('runs without a storage that %s, and says so once', async (_, open) => {
  jest.spyOn(indexedDB, 'open').mockImplementation(open);
  const { tab, state } = await typing();
  await rest(6000);
  await settle(() => state.edit({ summary: 'Half more' }));
  await rest(6000);
  expect([state.value, state.changes, tab.errors.length]).toEqual([note(1), { summary: 'Half more' }, 1]);
});

it('leaves a format that is too new untouched', async () => {
  const { tab: old, state } = await typing();
  await onDisk((database) => database.put('meta', { format: 2 }, [SPACE, 'space']));
  const before = await onDisk((database) => database.getAll('drafts'));
  await settle(() => state.edit({ summary: 'Half more' }));
  const tab = openTab({ options: { version: 2 } });
  const other = await tab.loadedNote();
  await rest(4000);
  expect(
    await onDisk((database) => Promise.all([database.getAll('drafts'), database.count('cache')])),
  ).toEqual([before, 1]);
  expect([other.value, [...old.errors, ...tab.errors].map(String)]).toEqual([
    note(1),
    Array(2).fill(expect.stringMatching(/later release/)),
  ]);
});

it('keeps the sound drafts and edits beside damaged ones', async () => {
  const { tab } = await typing();
  const { id } = JSON.parse(tab.session);
  await tab.close();
  const edits = [
    null,
    { path: 'a' },
    { path: ['list', '99999999'], value: 1 },
    { path: ['title'], value: 'Sound' },
  ];
  const junk = [null, 5, {}, { json: '{' }, { json: '[]' }, { json: '{"edits":5,"checks":[1]}' }];
  await onDisk(async (database) => {
    for (const [index, row] of junk.entries())
      await database.put('drafts', row, [SPACE, `board:${index + 5}`, id]);
    await database.put('drafts', { json: JSON.stringify({ edits }) }, [SPACE, 'board:1', id]);
    await database.put('drafts', { json: JSON.stringify({ edits }) }, [SPACE, 'unknown', id]);
    await database.put('drafts', {}, [SPACE, 7]);
    await database.put('meta', 'junk', [SPACE, 'renewal']);
    const row = await database.get('cache', [SPACE, 'board:1/note:1']);
    await database.put('cache', { ...row, json: '{"key":"board:1/note:1","value":5}' }, [
      SPACE,
      'board:1/note:1',
    ]);
    await database.put('cache', { ...row, table: 'lists', json: '{"key":"board?","paging":{"ids":5}}' }, [
      SPACE,
      'board?',
    ]);
    await database.put('cache', null, [SPACE, 'board:1']);
  });
  localStorage.setItem(`reflorp:journal:${SPACE}:${id}`, '{');
  localStorage.setItem(`reflorp:screen:${SPACE}`, JSON.stringify({ format: 1, rows: junk }));
  const again = await tab.reload();
  const states = [again.note(), again.entity('board', { id: 1 }), again.list('boards')];
  await rest();
  expect([states[0].changes, states[1].changes, states.map(({ value }) => value), again.errors]).toEqual([
    { summary: 'Half' },
    { title: 'Sound' },
    [null, null, null],
    [],
  ]);
});

// This file is what a release has written. It never changes.
it('opens format 1', async () => {
  const {
    stores,
    localStorage: items,
    tab: session,
    now,
  } = JSON.parse(readFileSync('test/fixtures/storage-format-1.json', 'utf8'));
  const first = openTab();
  await rest();
  await first.close();
  jest.setSystemTime(now);
  await onDisk(async (database) => {
    for (const [name, rows] of Object.entries(stores))
      for (const [key, row] of rows) await database.put(name, row, key);
  });
  for (const [name, text] of Object.entries(items)) localStorage.setItem(name, text);
  const tab = openTab({ session });
  const [list, state, me, fresh] = [
    tab.notes(),
    tab.note(),
    tab.entity('user', { id: 'me' }),
    tab.entity('note', { create: true, parentId: 1 }),
  ];
  await rest();
  expect([list.ids, state.value, me.value]).toEqual([
    [1, 2],
    note(1, { tags: ['a'] }),
    { id: 5, name: 'Ada' },
  ]);
  expect([state.changes, fresh.changes]).toEqual([
    { summary: 'Half', body: 'Added' },
    { summary: 'Last keystroke' },
  ]);
});
