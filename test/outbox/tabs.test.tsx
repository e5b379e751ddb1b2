// The outbox where it meets other tabs, other users, other versions and a full disk.
import { LIST, ONE, everything } from '../persist/tabs';
import { api, settle } from '../support/api';
import { backend, drain, goOffline, goOnline, openBoard, run, save, status } from './backend';

describe('two tabs that edit one field', () => {
  it.each([false, true])(
    "show a conflict with the other tab's waiting write (sent by then: %s)",
    async (isSent) => {
      const [a, b] = [await openBoard(), await openBoard()];
      await settle(() => b.at(1).set('summary', 'B'));
      goOffline();
      await save(a.at(1), { summary: 'A' });
      if (isSent) await goOnline();
      await drain(400);
      expect(b.at(1).conflicts).toEqual({ summary: { base: 'Note 1', theirs: 'A', mine: 'B' } });
    },
  );

  it.each([
    ['has seen', true, 'B', []],
    ['has not seen', false, 'A', ['conflict']],
  ])(
    "send a write over the other tab's only if the user had seen it (%s)",
    async (_, hears, summary, statuses) => {
      const [a, b] = [await openBoard(), await openBoard()];
      goOffline();
      const deaf = hears
        ? undefined
        : jest.spyOn(BroadcastChannel.prototype, 'postMessage').mockReturnValue();
      await save(a.at(1), { summary: 'A' });
      await drain(5);
      await save(b.at(1), { summary: 'B' });
      deaf?.mockRestore();
      await goOnline();
      await drain(2000);
      expect([backend.notes[0].summary, b.statuses()]).toEqual([summary, statuses]);
    },
  );
});

it.each([[[]], [[7]]])(
  "takes the server's default %j for a part of the user's own create",
  async (tagIds) => {
    const tab = await openBoard();
    goOffline();
    const { value } = await save(tab.fresh(), { summary: 'New' });
    await save(tab.at(value.id), { tagIds: [1] });
    backend.on(`POST ${LIST}`, (handle) => Object.assign(handle(), { tagIds }));
    await goOnline();
    expect([backend.notes[2].tagIds, tab.waiting()]).toEqual([[1], []]);
  },
);

describe('a write that has been given back', () => {
  async function clash(fields = {}) {
    const tab = await openBoard();
    goOffline();
    await save(tab.at(1), { summary: 'Mine', ...fields });
    backend.notes[0].summary = 'Theirs';
    await goOnline();
    return tab;
  }

  it.each([
    ['a reset of the path', (state) => state.reset('summary')],
    ['a reset of the draft', (state) => state.reset()],
    ['typing the other value', (state) => state.set('summary', 'Theirs')],
  ])('is settled for good by %s', async (_, drop) => {
    let tab = await clash();
    await settle(() => drop(tab.at(1)));
    await drain(400);
    tab = await tab.reload();
    expect([tab.waiting(), tab.at(1).changes, backend.writes]).toEqual([[], {}, []]);
  });

  it('goes on with its other edits once the conflict is settled', async () => {
    const tab = await clash({ done: true });
    await settle(() => tab.at(1).reset('summary'));
    await drain(400);
    expect([tab.waiting(), backend.writes]).toEqual([[], [[`PATCH ${ONE}`, { done: true }]]]);
  });

  it('outlasts a form with resetOnUnmount, unlike what was only typed', async () => {
    const tab = await clash();
    const form = tab.note({ load: false, resetOnUnmount: true });
    await settle(() => form.set('done', true));
    await settle(() => form.unmount());
    await drain(400);
    expect([tab.statuses(), tab.at(1).changes]).toEqual([['conflict'], { summary: 'Mine' }]);
  });

  it('is dropped with the draft of a refused create', async () => {
    const tab = await openBoard();
    goOffline();
    await save(tab.fresh(), { summary: 'New' });
    backend.on(`POST ${LIST}`, status(422));
    await goOnline();
    await settle(() => tab.client.entity('note', tab.waiting()[0].address).reset());
    await drain(400);
    expect((await tab.reload()).waiting()).toEqual([]);
  });
});

describe("after another user's login in another tab", () => {
  async function held(before?) {
    const onUserChange = jest.fn();
    const tab = await openBoard({ options: { onUserChange } });
    await before?.(tab);
    await openBoard({ user: 'bob' });
    expect(onUserChange).toHaveBeenCalledTimes(1);
    return tab;
  }

  it('a waiting write stays on disk', async () => {
    const tab = await held(async (each) => (goOffline(), save(each.at(1), { summary: 'Of Ada' })));
    await goOnline();
    await drain(30_000);
    expect([backend.writes, tab.statuses()]).toEqual([[], ['waiting']]);
    expect(await everything()).toContain('Of Ada');
  });

  it('an autosave waits', async () => {
    const tab = await held();
    const form = tab.note({ load: false, autosave: 100 });
    await settle(() => form.set('summary', 'Of Ada'));
    await drain(1000);
    expect([backend.writes, form.changes]).toEqual([[], { summary: 'Of Ada' }]);
  });

  it('no reply is stored', async () => {
    const tab = await held();
    backend.data['/boards'][0].title = 'Of Bob';
    tab.entity('board', { id: 1, load: true });
    await drain(400);
    await drain(400);
    expect(await everything()).not.toContain('Of Bob');
  });
});

describe('a secret inside the rows of a field', () => {
  const open = () => {
    backend.notes[0].keys = [{ name: 'A', value: 'hunter2' }];
    return openBoard({ note: { secret: ['keys.value'] } });
  };

  it('stays off the disk when its row is edited and saved offline', async () => {
    const tab = await open();
    goOffline();
    await settle(() => tab.at(1).set('keys.0.name', 'Renamed'));
    const result = await save(tab.at(1));
    await drain(400);
    expect([result.ok, await everything()]).toEqual([false, expect.not.stringContaining('hunter2')]);
    expect(await everything()).toContain('Renamed');
  });

  it('stays off the disk when a refusal repeats it', async () => {
    const tab = await open();
    goOffline();
    await save(tab.at(1), { summary: 'Mine' });
    backend.on(`PATCH ${ONE}`, status(422, { input: backend.notes[0] }));
    await goOnline();
    expect([tab.statuses(), await everything()]).toEqual([
      ['refused'],
      expect.not.stringContaining('hunter2'),
    ]);
  });
});

describe('a full disk', () => {
  async function full() {
    const [tab, other] = [await openBoard(), await openBoard()];
    goOffline();
    const { value } = await save(tab.fresh(), { summary: 'Waits' });
    await save(tab.at(value.id), { done: true });
    const put = jest.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
      throw new DOMException('Full', 'QuotaExceededError');
    });
    return { tab, other, put };
  }
  const later = async () => {
    for (let round = 0; round < 10; round++) await drain(100);
  };

  it('does not keep an online save from the server', async () => {
    const { tab } = await full();
    await goOnline();
    await save(tab.at(2), { summary: 'Online' });
    await later();
    expect(backend.notes[1].summary).toBe('Online');
  });

  it('lets the waiting writes go out once, also over a reload and when there is room again', async () => {
    const { tab, put } = await full();
    await goOnline();
    await later();
    const next = await tab.reload();
    put.mockRestore();
    await save(next.fresh(), { summary: 'Next' });
    await later();
    expect([backend.writes.map(([line]) => line), (await next.reload()).waiting()]).toEqual([
      [`POST ${LIST}`, `PATCH ${LIST}/11`, `POST ${LIST}`],
      [],
    ]);
    expect(Object.keys(localStorage).join()).not.toContain('outbox');
  });

  it('lets a write be cancelled', async () => {
    const { tab, other } = await full();
    await run(tab.waiting()[0].cancel);
    await later();
    expect([other.waiting(), (await tab.reload()).waiting()]).toEqual([[], []]);
  });
});

it('sends its own writes while a tab of another version sits on one', async () => {
  const former = await openBoard({ options: { version: 1 } });
  goOffline();
  await save(former.at(1), { summary: 'Former' });
  backend.on(`GET ${ONE}`, () => undefined, 9);
  await goOnline();
  const tab = await openBoard({ options: { version: 2 } });
  await save(tab.at(2), { summary: 'Present' });
  await run(tab.at(2).del);
  expect([backend.writes.map(([line]) => line), former.statuses()]).toEqual([
    [`PATCH ${LIST}/2`, `DELETE ${LIST}/2`],
    ['waiting'],
  ]);
});

it('reads only the rows that another tab has changed', async () => {
  const [a, b] = [await openBoard(), await openBoard()];
  goOffline();
  await save(a.fresh(), { summary: 'First' });
  const getAll = jest.spyOn(IDBObjectStore.prototype, 'getAll');
  for (const summary of ['Second', 'Third']) await save(a.fresh(), { summary });
  expect([b.waiting().length, getAll.mock.contexts.filter(({ name }) => name === 'outbox')]).toEqual([3, []]);
});

it.each([
  ['a save', (tab) => save(tab.at(1), { done: true })],
  ['client.invalidate', (tab) => ((backend.notes[0].done = true), settle(() => tab.client.invalidate()))],
])("lets another tab's filtered list follow %s", async (_, change) => {
  for (const each of backend.notes) each.done = false;
  const [a, b] = [await openBoard(), await openBoard()];
  backend.on(`GET ${LIST}?done=false`, () => backend.notes.filter(({ done }) => !done), 9);
  const open = b.notes({ query: { done: false } });
  await drain(400);
  await change(a);
  await drain(400);
  await drain(400);
  expect([open.ids, api.open]).toEqual([[2], []]);
});

describe('the editor of a row whose create is refused', () => {
  it.each(['stays open', 'opens later', 'is reloaded'])(
    'shows all edits and the error, and saves them (%s)',
    async (when) => {
      let tab = await openBoard();
      goOffline();
      const { id } = (await save(tab.fresh(), { summary: 'Bad' })).value;
      await save(tab.at(id), { details: 'One' });
      await save(tab.at(id), { done: true });
      let editor = when === 'stays open' && tab.note({ id });
      backend.on(`POST ${LIST}`, status(422, { errors: { summary: ['is bad'] } }));
      await goOnline();
      if (when === 'is reloaded') tab = await tab.reload();
      editor ||= tab.note({ id });
      await drain(400);
      expect([editor.pending, editor.draft.value, editor.fieldErrors.summary.message, tab.rows.ids]).toEqual([
        false,
        { id, summary: 'Bad', details: 'One', done: true },
        'is bad',
        [1, 2],
      ]);
      await save(editor, { summary: 'Good' });
      await drain(400);
      const saved = { id: 11, summary: 'Good', details: 'One', done: true };
      expect([backend.notes.slice(2), editor.value, editor.dirty, tab.waiting(), tab.rows.ids]).toEqual([
        [saved],
        saved,
        false,
        [],
        [1, 2, 11],
      ]);
    },
  );
});

it("sends a restored draft that is saved over a list's short row", async () => {
  backend.notes[0].details = 'Long';
  backend.on(`GET ${LIST}`, () => backend.notes.map(({ id, summary }) => ({ id, summary })), 9);
  const first = await openBoard();
  const form = first.note();
  await drain(400);
  await settle(() => form.set('details', 'Mine'));
  await drain(400);
  const tab = await first.reload({ options: { version: 2 } });
  goOffline();
  expect([tab.at(1).value.details, (await save(tab.at(1))).queued]).toEqual([undefined, true]);
  await goOnline();
  expect([backend.notes[0].details, tab.waiting()]).toEqual(['Mine', []]);
});
