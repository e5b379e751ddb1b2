import { readFileSync } from 'node:fs';
import { HttpResponse } from 'msw';
import { inspect } from 'reflorp/devtools';
import { LIST, ONE, everything, onDisk } from '../persist/tabs';
import { api, settle } from '../support/api';
import { note } from '../support/app';
import {
  backend,
  drain,
  goOffline,
  goOnline,
  noReply,
  openBoard,
  portal,
  run,
  save,
  silence,
  status,
} from './backend';

const linesOfWrites = () => backend.writes.map(([line]) => line);
const redirect = () => new HttpResponse(null, { status: 302, headers: { location: '/login' } });

/** A tab that has gone offline, and has then done `work`. */
async function offline(work, options?) {
  const tab = await openBoard(options);
  goOffline();
  await work(tab);
  return tab;
}
const rename = (tab) => save(tab.at(1), { summary: 'Mine' });
const add = (tab) => save(tab.fresh(), { summary: 'New' });

describe('a late update', () => {
  it("goes out beside another user's change of another field", async () => {
    const tab = await offline(rename);
    backend.notes[0].done = true;
    await goOnline();
    expect([backend.notes[0], tab.rows.value[0]]).toEqual(
      Array(2).fill(note(1, { summary: 'Mine', done: true })),
    );
  });

  it('tells the inspector that its requests are a replay', async () => {
    const tab = await offline(rename);
    const seen = [];
    inspect(tab.client, (event) => event.type === 'request' && seen.push(`${event.method} ${event.cause}`));
    await goOnline();
    expect(seen).toEqual(['GET replay', 'PATCH replay']);
  });

  it('is done without a request if the server has its value', async () => {
    const tab = await offline(rename);
    backend.notes[0].summary = 'Mine';
    await goOnline();
    expect([backend.writes, tab.waiting()]).toEqual([[], []]);
  });

  it('is not sent again after a lost reply, even if the server has rewritten it', async () => {
    const tab = await offline(rename);
    backend.on(`PATCH ${ONE}`, () => ((backend.notes[0].summary = 'mine'), noReply()));
    await goOnline();
    await drain(30_000);
    expect([linesOfWrites(), tab.waiting(), tab.summaries()[0]]).toEqual([[`PATCH ${ONE}`], [], 'mine']);
  });

  it("does not take the record's own earlier writes for a conflict", async () => {
    backend.notes[0].updatedAt = 0;
    const tab = await offline(async (each) => {
      for (const summary of [' A ', 'B', 'Note 1']) await save(each.at(1), { summary });
      await run(each.at(1).del);
    });
    backend.on(
      `PATCH ${ONE}`,
      (handle, { body }) =>
        Object.assign(handle(), { summary: body.summary.trim(), updatedAt: Math.random() }),
      3,
    );
    await goOnline();
    expect([backend.writes.length, tab.waiting(), backend.notes]).toEqual([4, [], [note(2)]]);
  });

  it('follows an id that an earlier write has changed', async () => {
    const tab = await offline(async (each) => {
      await save(each.at(1), { id: 'first' });
      await save(each.at(1), { summary: 'Mine' });
    });
    await goOnline();
    expect([linesOfWrites(), tab.waiting()]).toEqual([[`PATCH ${ONE}`, `PATCH ${LIST}/first`], []]);
  });

  it('returns to the draft if the server ignores it', async () => {
    const tab = await offline(rename);
    backend.on(`PATCH ${ONE}`, () => note(1));
    await goOnline();
    expect([tab.statuses(), tab.at(1).changes]).toEqual([['refused'], { summary: 'Mine' }]);
    expect(tab.at(1).fieldErrors.summary.message).toMatch(/did not save/);
  });

  it('reads again after a 409 under a lock, and sends the new version', async () => {
    backend.notes[0].version = 1;
    const tab = await offline(rename, { lock: { field: 'version' } });
    backend.on(`PATCH ${ONE}`, () => ((backend.notes[0].version = 2), status(409)()));
    await goOnline();
    expect([backend.writes.map(([, body]) => body.version), tab.waiting()]).toEqual([[1, 2], []]);
  });
});

describe('a conflict', () => {
  async function clash() {
    const tab = await offline(async (each) => {
      await save(each.at(1), { summary: 'Mine', done: true });
      await save(each.at(1), { color: 'red' });
      await save(each.at(2), { summary: 'Other' });
    });
    backend.notes[0].summary = 'Theirs';
    await goOnline();
    return tab;
  }
  const MINE = { summary: 'Mine', done: true, color: 'red' };

  it('sends nothing of that record, gives its edits back, and holds up no other record', async () => {
    const tab = await (await clash()).reload();
    const state = tab.entity('note', tab.waiting()[0].address);
    expect([tab.statuses(), linesOfWrites()]).toEqual([['conflict', 'waiting'], [`PATCH ${LIST}/2`]]);
    expect([state.value.summary, state.changes, state.queued]).toEqual(['Theirs', MINE, false]);
    expect(state.conflicts).toEqual({ summary: { base: 'Note 1', theirs: 'Theirs', mine: 'Mine' } });
  });

  it.each([
    ['a save', (tab) => save(tab.at(1)), MINE],
    ['retry', (tab) => run(tab.waiting()[0].retry), MINE],
    [
      'their value and a save',
      (tab) => run(() => (tab.at(1).reset('summary'), tab.at(1).save())),
      { ...MINE, summary: 'Theirs' },
    ],
    ['cancel', (tab) => run(tab.waiting()[0].cancel), { summary: 'Theirs', color: 'red' }],
    ['a save offline', async (tab) => (goOffline(), await save(tab.at(1)), goOnline()), MINE],
  ])('is settled by %s, in every tab', async (_, settleIt, fields) => {
    const [tab, other] = [await clash(), await openBoard()];
    await settleIt(tab);
    await drain(2000);
    expect(backend.notes[0]).toEqual(note(1, fields));
    for (const each of [tab, other, await other.reload()])
      expect([each.waiting(), each.at(1).dirty, each.at(1).draft.reason]).toEqual([[], false, null]);
  });

  it('is not overwritten by a later write that was typed over the waiting value', async () => {
    const tab = await offline(rename);
    backend.notes[0].summary = 'Theirs';
    await settle(() => tab.client.receive('note', backend.notes[0], { parentId: 1 }));
    await save(tab.at(1), { summary: 'Mine again' });
    await run(tab.waiting()[0].cancel);
    await goOnline();
    expect([tab.statuses(), backend.writes]).toEqual([['conflict'], []]);
  });

  it("stops a delete after a change that only an earlier write's reply has shown", async () => {
    const tab = await offline(async (each) => (await save(each.at(1), { done: true }), run(each.at(1).del)));
    backend.on(`PATCH ${ONE}`, (handle) => Object.assign(handle(), { summary: 'Theirs' }));
    await goOnline();
    expect(tab.statuses()).toEqual(['conflict']);
  });

  it('comes again if the record changes once more before a retry', async () => {
    const tab = await clash();
    backend.notes[0].summary = 'Theirs again';
    await run(tab.waiting()[0].retry);
    expect([tab.statuses()[0], backend.notes[0].summary]).toEqual(['conflict', 'Theirs again']);
  });

  it('is not settled by autosave', async () => {
    const tab = await clash();
    tab.note({ autosave: 100 });
    await drain(100);
    await drain(100);
    expect([tab.statuses()[0], backend.notes[0].summary]).toEqual(['conflict', 'Theirs']);
  });

  it('keeps what the user has typed since, over a reload', async () => {
    let tab = await clash();
    await settle(() => tab.at(1).set('summary', 'Merged'));
    await drain(400);
    tab = await tab.reload();
    expect(tab.at(1).changes).toEqual({ ...MINE, summary: 'Merged' });
  });

  it('stops the delete of a record that has changed, until the user retries', async () => {
    const tab = await offline((each) => run(each.at(1).del));
    backend.notes[0].summary = 'Theirs';
    await goOnline();
    expect([tab.statuses(), tab.summaries(), backend.writes]).toEqual([
      ['conflict'],
      ['Theirs', 'Note 2'],
      [],
    ]);
    await run(tab.waiting()[0].retry);
    expect([tab.waiting(), backend.notes]).toEqual([[], [note(2)]]);
  });
});

it('keeps a delete that was given back beside a later save of its record', async () => {
  const tab = await offline((each) => run(each.at(1).del));
  backend.notes[0].summary = 'Theirs';
  await goOnline();
  goOffline();
  await save(tab.at(1), { done: true });
  expect([tab.at(1).queued, tab.at(1).dirty]).toEqual([true, false]);
  await goOnline();
  expect([tab.statuses(), backend.notes[0].done]).toEqual([['conflict'], true]);
});

describe('a refusal', () => {
  it('is not saved from its draft while a retry is sending it', async () => {
    const tab = await offline(add);
    backend.on(`POST ${LIST}`, status(403));
    backend.on(`POST ${LIST}`, silence);
    await goOnline();
    const [{ address, retry }] = tab.waiting();
    const result = await run(() => (retry(), tab.client.entity('note', address).save()));
    expect([result.ok, backend.writes.length]).toEqual([false, 2]);
  });

  it('lets the write behind it go', async () => {
    const tab = await offline(async (each) => (await rename(each), save(each.at(2), { summary: 'Other' })));
    backend.on(`PATCH ${ONE}`, status(403, { message: 'Not yours' }));
    await goOnline();
    expect(tab.waiting()).toMatchObject([
      { status: 'refused', failure: { status: 403 }, value: { summary: 'Mine' } },
    ]);
    expect([backend.notes[1].summary, tab.at(1).changes, tab.at(1).draft.reason]).toEqual([
      'Other',
      { summary: 'Mine' },
      'Not yours',
    ]);
  });

  it('gives each create a draft of its own, with its text and its errors', async () => {
    let tab = await offline(async (each) => {
      for (const summary of ['A', 'B']) await save(each.fresh({ defaults: { color: 'red' } }), { summary });
    });
    backend.on(`POST ${LIST}`, status(422, { errors: { summary: ['is short'] } }), 3);
    await goOnline();
    tab = await tab.reload();
    const forms = tab.waiting().map(({ entity, address }) => tab.entity(entity, address));
    expect(forms.map(({ draft, fieldErrors }) => [draft.value, fieldErrors.summary.message])).toEqual(
      ['A', 'B'].map((summary) => [{ summary, color: 'red' }, 'is short']),
    );
    expect((await save(forms[0], { summary: 'Ab' })).ok).toBe(false);
    expect([tab.waiting()[0], forms[0].draft.value]).toMatchObject([
      { status: 'refused', value: { summary: 'Ab' } },
      { summary: 'Ab' },
    ]);
    await save(forms[0], { summary: 'Longer' });
    expect([tab.waiting().length, tab.summaries(), forms[0].dirty]).toEqual([
      1,
      ['Note 1', 'Note 2', 'Longer'],
      false,
    ]);
  });

  describe('of a board holds up its note', () => {
    async function refuseBoard() {
      const tab = await offline(async (each) => {
        const { value } = await save(each.client.entity('board', { create: true }), { title: 'T' });
        await save(each.fresh({ parentId: value.id }), { summary: 'Pack' });
      });
      backend.on('POST /boards', status(422, { errors: { title: ['is short'] } }));
      await goOnline();
      expect(tab.statuses()).toEqual(['refused', 'waiting']);
      return tab;
    }

    it.each([false, true])('until the board is saved (offline: %s)', async (isOffline) => {
      const tab = await refuseBoard();
      if (isOffline) goOffline();
      await save(tab.client.entity('board', tab.waiting()[0].address), { title: 'Trip' });
      await goOnline();
      expect([backend.data['/boards/11/notes'], tab.waiting()]).toEqual([[{ id: 12, summary: 'Pack' }], []]);
    });

    it('which keeps its text if the board is cancelled', async () => {
      const tab = await refuseBoard();
      await run(tab.waiting()[0].cancel);
      expect(tab.waiting()).toMatchObject([{ status: 'refused', value: { summary: 'Pack' } }]);
      expect(linesOfWrites()).toEqual(['POST /boards']);
    });
  });

  it('follows a 404 for an update, while a delete is then done', async () => {
    const tab = await offline(async (each) => (await rename(each), run(each.at(2).del)));
    backend.notes.length = 0;
    await goOnline();
    expect(tab.waiting()).toMatchObject([{ kind: 'update', status: 'refused', failure: { status: 404 } }]);
  });

  it.each([`PATCH ${ONE}`, `GET ${ONE}`])(
    'follows five failures of %s while other reads work',
    async (line) => {
      const tab = await offline(rename);
      backend.on(line, status(500), Infinity);
      await goOnline();
      const before = api.lines.length;
      for (let count = 0; count < 8; count++) await drain(30_000);
      expect([tab.statuses(), api.lines.slice(before).filter((each) => each === line).length]).toEqual([
        ['refused'],
        4,
      ]);
    },
  );
});

describe('an update waits, and then goes', () => {
  it.each([
    ['no reply', noReply],
    ['HTML', portal()],
    ['a redirect', redirect],
    ['a 408', status(408)],
    ['a 503', status(503)],
  ])('after %s', async (_, answer) => {
    const tab = await offline(rename);
    backend.on(`PATCH ${ONE}`, answer);
    await goOnline();
    expect(tab.statuses()).toEqual(['waiting']);
    await drain(30_000);
    expect([tab.waiting(), backend.notes[0].summary]).toEqual([[], 'Mine']);
  });

  it.each([200, 403, 511])("after a long time behind a hotel's portal that answers %i", async (code) => {
    const tab = await offline(async (each) => (await rename(each), await add(each), run(each.at(2).del)));
    backend.on('*', portal(code), Infinity);
    await goOnline();
    for (let count = 0; count < 10; count++) await drain(30_000);
    expect([tab.statuses(), backend.writes]).toEqual([Array(3).fill('waiting'), []]);
    backend.overrides = [];
    await drain(30_000);
    expect(backend.notes.map(({ summary }) => summary)).toEqual(['Mine', 'New']);
  });
});

it('waits for Retry-After, and then sends a create again', async () => {
  await offline(add);
  backend.on(`POST ${LIST}`, status(429, {}, { 'retry-after': '120' }));
  await goOnline();
  await drain(119_000);
  expect(backend.writes).toHaveLength(1);
  await drain(1000);
  expect(backend.notes).toHaveLength(3);
});

describe('a create without a reply', () => {
  it('is adopted if exactly one new row matches', async () => {
    backend.notes[1].summary = 'New';
    const tab = await offline(async (each) => save(each.at((await add(each)).value.id), { done: true }));
    backend.loseReply(`POST ${LIST}`);
    await goOnline();
    await drain(30_000);
    expect([linesOfWrites(), tab.waiting(), tab.rows.ids]).toEqual([
      [`POST ${LIST}`, `PATCH ${LIST}/11`],
      [],
      [1, 2, 11],
    ]);
  });

  it('is found by its own id', async () => {
    const tab = await offline((each) => save(each.fresh(), { id: 'own', summary: 'New' }));
    backend.loseReply(`POST ${LIST}`);
    await goOnline();
    await drain(30_000);
    expect([api.lines.at(-1), tab.waiting(), tab.rows.ids]).toEqual([`GET ${LIST}/own`, [], [1, 2, 'own']]);
  });

  it.each([
    ['no row matches', noReply],
    ['it gets a 500', status(500)],
    ['two new rows match', (handle) => (handle(), handle(), noReply())],
  ])('is left to the user if %s', async (_, answer) => {
    backend.notes[1].summary = 'New';
    const tab = await offline(add);
    backend.on(`POST ${LIST}`, answer);
    await goOnline();
    for (let count = 0; count < 3; count++) await drain(30_000);
    expect([backend.writes.length, tab.statuses()]).toEqual([1, ['unknown']]);
    await run(tab.waiting()[0].retry);
    expect([backend.writes.length, tab.waiting()]).toEqual([2, []]);
  });

  it.each([
    ['in another case', { summary: 'NEW ', due: '2027-01-05' }, { summary: 'New', due: '2027-01-05' }],
    ['with a date in another zone', { due: '2027-01-05T10:00:00Z' }, { due: '2027-01-05T12:00+02:00' }],
    ['and lacks a typed field', { summary: 'New' }, { body: 'Text', summary: 'New' }],
    ['by an array', { tags: ['a'] }, { tags: ['a'] }],
  ])('does not adopt an old row that looks the same %s', async (_, old, typed) => {
    backend.notes[1] = { id: 2, ...old };
    const tab = await offline((each) => save(each.fresh(), typed));
    backend.on(`POST ${LIST}`, noReply);
    await goOnline();
    await drain(30_000);
    expect(tab.statuses()).toEqual(['unknown']);
  });

  it('is not sent again by a retry from before its status was unknown', async () => {
    const tab = await offline(add);
    const [{ retry }] = tab.waiting();
    backend.on(`POST ${LIST}`, noReply);
    await goOnline();
    await drain(30_000);
    await run(retry);
    expect([backend.writes.length, tab.statuses()]).toEqual([1, ['unknown']]);
  });

  it('does not adopt the record of an earlier create with the same text', async () => {
    const tab = await offline(async (each) => (await add(each), add(each)));
    backend.on(`POST ${LIST}`, (handle) => handle());
    backend.on(`POST ${LIST}`, noReply);
    await goOnline();
    await drain(30_000);
    expect(tab.statuses()).toEqual(['unknown']);
  });

  it.each([
    ['arrives', (handle) => void handle(), []],
    ['does not arrive', silence, ['unknown']],
  ])('is not sent again if an ordinary save %s and its tab dies', async (_, answer, statuses) => {
    const dead = await openBoard();
    backend.on(`POST ${LIST}`, answer);
    await add(dead);
    expect(dead.waiting()).toEqual([]);
    await dead.close();
    const tab = await openBoard();
    const form = tab.entity('note', { create: true, parentId: 1 });
    for (let count = 0; count < 3; count++) await drain(400);
    expect([backend.writes.length, tab.statuses(), tab.summaries(), form.dirty]).toEqual([
      1,
      statuses,
      ['Note 1', 'Note 2', 'New'],
      false,
    ]);
  });

  it('is repeated with the same key and body, also after a 409', async () => {
    const tab = await openBoard({ outbox: { idempotencyHeader: 'Idempotency-Key' } });
    backend.on(`POST ${LIST}`, noReply);
    backend.on(`POST ${LIST}`, status(409));
    await save(tab.fresh({ defaults: { color: 'red' } }), { summary: 'New' });
    await tab.reload();
    await drain(30_000);
    const posts = api.exchanges
      .filter(({ line }) => line.startsWith('POST'))
      .map(({ headers, text }) => [headers.get('idempotency-key'), text]);
    expect(posts).toEqual(Array(3).fill([posts[0][0], '{"color":"red","summary":"New"}']));
    expect([posts[0][0], backend.notes.length]).toEqual([expect.stringMatching(/^"\w{32}"$/), 3]);
  });

  it('is not repeated with a key that the server may have forgotten', async () => {
    const tab = await openBoard({ outbox: { idempotencyHeader: 'Idempotency-Key' } });
    goOffline({ isHidden: true });
    await add(tab);
    jest.setSystemTime(Date.now() + 25 * 3_600_000);
    await goOnline();
    expect([backend.writes, tab.statuses()]).toEqual([[], ['unknown']]);
  });
});

describe('a lapsed login', () => {
  async function lapse(renew) {
    const login = { token: 'old', renewals: 0 };
    const onUnauthorized = () => (login.renewals++, renew(login));
    const request = { headers: () => ({ authorization: login.token }), onUnauthorized };
    const tab = await offline(async (each) => (await rename(each), add(each)), { request });
    backend.on(
      '*',
      (handle, { headers }) => (headers.get('authorization') === 'old' ? status(401)() : handle()),
      Infinity,
    );
    await goOnline();
    return { tab, login };
  }
  const fail = () => Promise.reject(new Error('Lapsed'));

  it('is renewed once', async () => {
    const { tab, login } = await lapse((each) => (each.token = 'new'));
    expect([login.renewals, tab.waiting(), backend.writes.length]).toEqual([1, [], 2]);
  });

  it('makes all writes wait until that user has logged in again', async () => {
    const { tab, login } = await lapse(fail);
    await drain(600_000);
    expect([login.renewals, tab.statuses()]).toEqual([1, ['waiting', 'waiting']]);
    await settle(() => ((login.token = 'new'), tab.client.reset()));
    await drain(400);
    expect([tab.waiting(), tab.summaries()]).toEqual([[], ['Mine', 'Note 2', 'New']]);
  });

  it('sends nothing for another user, who has logged in meanwhile', async () => {
    const { tab, login } = await lapse(fail);
    await settle(() => ((login.token = 'bob'), (tab.user = 'bob'), void tab.client.invalidate()));
    await drain(60_000);
    expect([backend.writes, tab.waiting()]).toEqual([[], []]);
    await settle(() => ((tab.user = 'ada'), void tab.client.invalidate()));
    await drain(400);
    expect(backend.writes).toHaveLength(2);
  });

  it('does not repeat a write if the renewal logs another user in', async () => {
    const tab = await offline(add, { request: { onUnauthorized: () => (tab.user = 'bob') } });
    backend.on(`POST ${LIST}`, status(401));
    await goOnline();
    expect(backend.writes).toHaveLength(1);
  });
});

it('erases the waiting writes at a logout', async () => {
  const tab = await offline(rename);
  await settle(() => ((tab.user = undefined), tab.client.reset()));
  await goOnline();
  expect([backend.writes, tab.waiting(), await everything()]).toEqual([
    [],
    [],
    expect.not.stringContaining('Mine'),
  ]);
});

it("keeps a write for the user to check when the app's version changes", async () => {
  const tab = await (
    await offline(rename)
  ).reload({ options: { version: 2 }, messages: { outdated: 'Check it' } });
  expect([tab.rows.value, tab.at(1).changes, tab.at(1).draft.reason]).toEqual([
    null,
    { summary: 'Mine' },
    'Check it',
  ]);
  await goOnline();
  expect([backend.writes, tab.statuses(), tab.waiting()[0].failure.message]).toEqual([
    [],
    ['refused'],
    expect.stringMatching(/version/),
  ]);
  await run(tab.waiting()[0].retry);
  expect(backend.notes[0].summary).toBe('Mine');
});

it('sends the sound writes beside damaged ones', async () => {
  const tab = await offline(rename);
  await tab.close();
  await onDisk(async (database) => {
    const [[space]] = await database.getAllKeys('outbox');
    const sound = JSON.parse((await database.getAll('outbox'))[0]);
    const junk = [
      null,
      '{',
      '[]',
      { edits: 5 },
      { target: null },
      { target: { entity: 'gone', kind: 'record' } },
    ];
    for (const [index, row] of junk.entries()) {
      const text =
        row?.constructor === Object ? JSON.stringify({ ...sound, ...row, id: `${index}`, order: 0 }) : row;
      await database.put('outbox', text, [space, `${index}`]);
    }
  });
  await goOnline();
  await openBoard();
  expect(linesOfWrites()).toEqual([`PATCH ${ONE}`]);
});

// This file is what a release has written. It never changes.
it('opens the outbox of format 1', async () => {
  const { now, rows } = JSON.parse(readFileSync('test/fixtures/storage-format-1-outbox.json', 'utf8'));
  await (await openBoard()).close();
  jest.setSystemTime(now);
  await onDisk((database) => Promise.all(rows.map(([key, text]) => database.put('outbox', text, key))));
  const tab = await openBoard();
  expect(backend.writes).toEqual([
    ['POST /boards', { title: 'Trip' }],
    ['POST /boards/11/notes', { summary: 'Pack' }],
    [`PATCH ${ONE}`, { summary: 'Mine' }],
    [`DELETE ${LIST}/2`],
  ]);
  const form = tab.entity('note', tab.waiting()[0].address);
  expect([tab.statuses(), form.changes, form.fieldErrors]).toEqual([
    ['refused'],
    { summary: 'X' },
    { summary: { message: 'is short' } },
  ]);
});
