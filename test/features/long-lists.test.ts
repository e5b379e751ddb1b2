// What it takes to keep a list of many pages right.
import fc from 'fast-check';
import { api, settle } from '../support/api';
import { createApp, note, range } from '../support/app';

const LIST = '/boards/1/notes';
const SIZE = 3;

const numbered = (rows, query) => {
  const page = Number(query.get('page') ?? 1);
  return { data: rows.slice((page - 1) * SIZE, page * SIZE), isLast: page * SIZE >= rows.length, page };
};
const afterCursor = (rows, query) => {
  const rest = rows.filter(({ rank }) => rank > Number(query.get('after') ?? -1));
  const next = rest.length > SIZE ? `${LIST}?done=false&after=${rest[SIZE - 1].rank}` : null;
  return { data: rest.slice(0, SIZE), next };
};

const PAGINGS = {
  'bare pages': (rows, query) => numbered(rows, query).data,
  'counted pages': (rows, query) => ({ data: numbered(rows, query).data, total: rows.length }),
  'linked pages'(rows, query) {
    const { data, isLast, page } = numbered(rows, query);
    return { data, count: rows.length, next: isLast ? null : `${LIST}?done=false&page=${page + 1}` };
  },
  cursors: afterCursor,
  'counted cursors': (rows, query) => ({ ...afterCursor(rows, query), total: rows.length }),
};

/** The open notes by rank, with `pages` of them loaded. Note 0 is done. */
async function setUp(paging, { count = 70, pages = 20 } = {}) {
  const notes = range(0, count).map((id) => note(id, { done: !id, rank: id * 10 }));
  const open = () => notes.filter(({ done }) => !done).sort((a, b) => a.rank - b.rank);
  const answer = ({ url, body, request: { method } }) => {
    if (method === 'POST') return notes[notes.push(note(notes.length, { done: false, ...body })) - 1];
    const found = notes.find(({ id }) => url.pathname === `${LIST}/${id}`);
    return found ? Object.assign(found, body) : PAGINGS[paging](open(), url.searchParams);
  };
  api.serve(answer);
  const app = createApp();
  const list = app.list('notes', { parentId: 1, query: { done: false }, load: true });
  await settle();
  for (let page = 1; page < pages; page++) await settle(list.more);
  const save = (id, fields) => {
    const state = app.client.entity('note', { id, parentId: 1 });
    state.edit(fields);
    return state.save();
  };
  const waiting = () => api.exchanges.filter(({ answered }) => !answered);
  const release = (exchange) => exchange.reply(structuredClone(answer(exchange)));
  api.reset();
  return {
    ...app,
    list,
    notes,
    save,
    waiting,
    release,
    onServer: () => open().map(({ id }) => id),
    /** Answers all that is asked, and gives how many requests were open at each turn. */
    async finish() {
      const turns = [];
      await settle();
      while (waiting().length) {
        turns.push(waiting().length);
        for (const exchange of waiting()) await release(exchange);
      }
      return turns;
    },
  };
}

const reads = () => api.lines.filter((line) => line.startsWith(`GET ${LIST}?`));

describe('a save that moves no row', () => {
  it.each([
    ['bare pages', 2],
    ['counted pages', 1],
    ['linked pages', 1],
    ['cursors', 2],
    ['counted cursors', 1],
  ])('with %s takes %i of 20 requests', async (paging, count) => {
    const { list, save, finish } = await setUp(paging);
    const { ids } = list;
    await settle(() => save(8, { summary: 'New' }));
    await finish();
    expect(reads()).toHaveLength(count);
    expect(list.ids).toBe(ids);
    expect([ids.length, list.value[7].summary, list.refreshing]).toEqual([60, 'New', false]);

    await settle(list.more);
    expect(await finish()).toEqual([1]);
    expect(list.ids).toEqual(range(1, 63));
  });

  it.each([
    ['bare pages', 70],
    ['counted pages', 70],
    ['linked pages', 60],
    ['counted cursors', 60],
  ])('with %s takes one request for a record that is not in the list', async (paging, count) => {
    const { save, finish } = await setUp(paging, { count });
    await settle(() => save(0, { summary: 'New' }));
    await finish();
    expect(reads()).toHaveLength(1);
  });

  it('shares the next look among the saves that end during one', async () => {
    const { save, finish } = await setUp('counted pages');
    await settle(() => save(8, { summary: 'New' }));
    await api.reply(`PATCH ${LIST}/8`, note(8, { summary: 'New' }));
    for (const id of [10, 11, 40]) {
      await settle(() => save(id, { summary: 'New' }));
      await api.reply(`PATCH ${LIST}/${id}`, note(id, { summary: 'New' }));
    }
    expect(await finish()).toEqual([1, 2]);
    expect(reads().map((line) => line.split('page=')[1])).toEqual(['3', '4', '14']);
  });

  it('does not hide an invalidation', async () => {
    const { list, client, notes, save, finish } = await setUp('bare pages');
    await settle(() => save(8, { summary: 'New' }));
    await api.reply(`PATCH ${LIST}/8`, note(8, { summary: 'New' }));
    notes[30].summary = 'Theirs';
    await settle(() => client.invalidate('notes'));
    await finish();
    expect(list.value[29].summary).toBe('Theirs');
  });

  it('reads all pages after a look that has failed', async () => {
    const { list, save, waiting, release, finish, onServer } = await setUp('counted pages');
    await settle(() => save(8, { rank: 305 }));
    await release(waiting()[0]);
    await settle(() => save(50, { summary: 'New' }));
    await release(waiting()[1]);
    await waiting()[0].reply({}, 500);
    await finish();
    expect([list.ids, list.rejected]).toEqual([onServer().slice(0, 60), false]);
  });
});

describe.each(Object.keys(PAGINGS))('with %s', (paging) => {
  it.each([
    ['leaves', 8, { done: true }],
    ['joins', 0, { done: false, rank: 45 }],
    ['moves within its page', 8, { rank: 95 }],
    ['moves to a later page', 8, { rank: 305 }],
    ['comes from an unloaded page', 68, { rank: 45 }],
  ])('a row that %s has all pages read', async (_, id, fields) => {
    const { list, save, finish, onServer } = await setUp(paging);
    await settle(() => save(id, fields));
    const turns = await finish();
    expect(list.ids).toEqual(onServer().slice(0, 60));
    expect(turns.at(-1)).toBe(paging.includes('cursors') ? 1 : 20);
  });

  it('a row joins the end of a list whose last page was full', async () => {
    const { list, save, finish } = await setUp(paging, { count: 9, pages: 4 });
    await settle(() => save(0, { done: false, rank: 999 }));
    await finish();
    expect(list.ids).toEqual([...range(1, 9), 0]);
  });

  it('any saves, answered in any order, leave the rows as the server has them', async () => {
    const change = fc.oneof(
      fc.record({ summary: fc.string() }),
      fc.record({ done: fc.boolean() }),
      fc.record({ rank: fc.nat(13) }),
    );
    const step = fc.oneof(fc.tuple(fc.nat(13), change), fc.nat());
    const property = fc.asyncProperty(fc.array(step, { maxLength: 14, size: 'max' }), async (steps) => {
      const { list, save, waiting, release, finish, onServer } = await setUp(paging, { count: 13, pages: 4 });
      for (const each of steps) {
        if (Array.isArray(each)) {
          const [id, fields] = each;
          await settle(() => save(id, 'rank' in fields ? { rank: fields.rank * 10 + 1 + id / 2 } : fields));
        } else if (waiting().length) await release(waiting()[each % waiting().length]);
      }
      await finish();
      expect(list.ids).toEqual(onServer().slice(0, list.hasMore ? 12 : undefined));
      list.unmount();
    });
    await fc.assert(property, { numRuns: Number(process.env.HISTORIES ?? 10), seed: 1 });
  }, 600_000);
});

describe('pages that are read side by side', () => {
  it('are read again in order if the app has created a row meanwhile', async () => {
    const { list, client, waiting, release, finish, onServer } = await setUp('bare pages', { pages: 3 });
    await settle(list.refresh);
    const [first, second, third] = waiting();
    await release(third);
    const draft = client.entity('note', { create: true, parentId: 1, refetchOnWrite: false });
    await settle(() => (draft.edit({ rank: 1 }), draft.save()));
    for (const exchange of [waiting().at(-1), first, second]) await release(exchange);
    expect(await finish()).toEqual([1, 1, 1]);
    expect(list.ids).toEqual(onServer().slice(0, 9));
  });

  it('are read again in order if their totals differ', async () => {
    const { list, notes, waiting, release, finish } = await setUp('counted pages', { pages: 3 });
    await settle(list.refresh);
    await release(waiting()[2]);
    notes[0].done = false;
    expect(await finish()).toEqual([2, 1, 1, 1]);
    expect(list.ids).toEqual(range(0, 8));
  });

  it('stay on screen if one fails', async () => {
    const { list, waiting, finish } = await setUp('counted pages', { pages: 3 });
    await settle(list.refresh);
    await waiting()[1].reply({}, 500);
    await finish();
    expect([list.ids, list.failure.status]).toEqual([range(1, 9), 500]);
  });

  it('end where the list now does, whatever the later ones say', async () => {
    const { list, waiting } = await setUp('linked pages', { pages: 3 });
    await settle(list.refresh);
    const [first, second, third] = waiting();
    await third.reply({}, 500);
    await second.reply({}, 404);
    await first.reply({ data: [note(1)], count: 1, next: null });
    expect([list.ids, list.hasMore, list.rejected]).toEqual([[1], false, false]);
  });

  it('are not all asked for at once in a very long list', async () => {
    const { list, finish } = await setUp('counted pages', { count: 99, pages: 30 });
    await settle(list.refresh);
    expect(await finish()).toEqual([24, 6]);
  });
});
