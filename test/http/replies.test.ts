// With no dialect, a reply is read correctly or refused by name.
import { api, settle } from '../support/api';
import { createApp, createStore, note, range } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const text = (body, status = 200) => new Response(body, { status });

describe('a list', () => {
  const load = async (body, headers?, options?) => {
    const list = createApp(options).list('notes', { parentId: 1, load: true, query: { q: 'a' } });
    await api.reply(`GET ${LIST}?q=a`, body, 200, headers);
    return list;
  };

  it.each(['notes', 'data', 'results', 'items', 'content'])('lies under %s', async (key) => {
    expect((await load({ [key]: [note(1)], tags: [] })).ids).toEqual([1]);
  });

  it.each([
    [{ rows: [], n: 1 }, /keys \[rows, n\], not a list of notes.*readList/],
    [{ data: [], items: [] }, /keys \[data, items\]/],
    [null, /nothing|null/],
    [[1, 2], /with 1, not a note/],
    [[{ _id: 'a' }], /keys \[_id\].*idField/],
    [{ data: [note(1)], next: 'opaque' }, /"opaque" as the next page/],
  ])('is refused as %j', async (body, message) => {
    expect((await load(body)).failure).toMatchObject({
      kind: 'parse',
      status: 200,
      message: expect.stringMatching(message),
    });
  });

  it.each([
    [
      'a Link header',
      [note(1)],
      { link: '</x>; rel="prev", </by-id/9?after=1>; rel="next"' },
      'http://localhost/by-id/9?after=1&q=a',
    ],
    ['a relative link', { data: [note(1)], next: '?page=2&q=b' }, {}, `http://localhost${LIST}?page=2&q=b`],
    [
      "only the query of another origin's link",
      { data: [note(1)], next: 'http://backend.invalid/v1/notes?page=2' },
      {},
      `http://localhost${LIST}?page=2&q=a`,
    ],
    [
      'only the query of a link without a scheme',
      { data: [note(1)], next: '//backend.invalid/notes?page=2' },
      {},
      `http://localhost${LIST}?page=2&q=a`,
    ],
    [
      'a path that looks like a host',
      { data: [note(1)], next: 'http://localhost//backend.invalid/?p=2' },
      {},
      'http://localhost//backend.invalid/?p=2&q=a',
    ],
  ])('goes on by %s', async (_, body, headers, url) => {
    const list = await load(body, headers);
    await settle(() => list.more());
    expect(api.exchanges[1].url.href).toBe(url);
  });

  it('ends at a page that a link led to, and that has none', async () => {
    const list = await load([note(1)], { link: '<?page=2>; rel=next', 'x-total-count': '2' });
    await settle(() => list.more());
    await api.reply(`GET ${LIST}?page=2&q=a`, [note(2)]);
    expect([list.hasMore, list.total]).toEqual([false, 2]);
  });

  it('loads 100,000 records', async () => {
    const list = await createApp({}, { store: createStore({ middleware: () => [] }) }).notes(
      range(1, 100_000),
    );
    expect(list.value.at(-1)).toEqual(note(100_000));
  });
});

describe('a record', () => {
  it.each([
    ['under its name', { note: note(1) }, note(1)],
    ['under data', { data: note(1), meta: {} }, note(1)],
    [
      'with fields named data and error',
      note(1, { data: { id: 5 }, error: 'x', ok: false }),
      note(1, { data: { id: 5 }, error: 'x', ok: false }),
    ],
    ['after a byte-order mark', text('\uFEFF{"id":1}'), { id: 1 }],
    [
      'with big numbers',
      text('{"id":1,"a":[9007199254740993],"b":"\\":9007199254740993","c":1.00000000000000005e3}'),
      { id: 1, a: ['9007199254740993'], b: '":9007199254740993', c: 1000 },
    ],
  ])('is read %s', async (_, body, value) => {
    const one = createApp().entity('note', { id: 1, parentId: 1, load: true });
    await api.reply(`GET ${URL}`, body);
    expect(one.value).toEqual(value);
  });

  const cutOff = () =>
    new Response(
      new ReadableStream({
        start: (stream) => stream.enqueue(new TextEncoder().encode('{"id":')),
        pull: (stream) => stream.error(new TypeError('terminated')),
      }),
    );

  it.each([
    ['HTML with 200', () => text('<!doctype html>'), 'parse', /HTML that is not JSON/],
    ['HTML with 502', () => text(`<html>${'x'.repeat(9000)}`, 502), 'http', /^GET \S+ failed with 502\.$/],
    ['a body that is cut off', cutOff, 'network', /got no reply/],
    ['an empty body', () => text(''), 'parse', /nothing, not a note/],
    ['an array', () => [note(1)], 'parse', /an array, not a note/],
    ['another record', () => note(2), 'parse', /the id 2, not 1/],
    ['a refusal with 200', () => ({ success: false, message: 'Log in' }), 'http', /^Log in$/],
    [
      'nesting 10,000 deep',
      () => text(`{"id":1,"a":${'['.repeat(10_000)}${']'.repeat(10_000)}}`),
      'parse',
      /nested more than 100 deep/,
    ],
  ])('stays, with its draft, after %s', async (_, body, kind, message) => {
    const app = createApp();
    const one = await app.note();
    await settle(() => (one.edit({ summary: 'Typed' }), one.refresh()));
    await api.reply(`GET ${URL}`, body());
    expect(one.failure).toMatchObject({ kind, message: expect.stringMatching(message) });
    expect([one.value, one.changes]).toEqual([note(1), { summary: 'Typed' }]);
    expect(JSON.stringify(app.store.getState()).length).toBeLessThan(1000);
  });

  it('keeps an id above 2^53 exact, all the way to the URL', async () => {
    const app = createApp();
    const list = app.list('boards', { load: true });
    await api.reply('GET /boards', text('[{"id":9007199254740993},{"id":9007199254740992}]'));
    await settle(() => app.client.entity('board', { id: list.ids[0] }).del());
    expect([list.ids.length, api.open]).toEqual([2, ['DELETE /boards/9007199254740993']]);
  });
});

describe('a write', () => {
  async function update(body) {
    const one = await createApp().note({ color: 'red' });
    await settle(() => (one.edit({ summary: 'New' }), one.save()));
    await api.reply(`PATCH ${URL}`, body);
    return one;
  }

  it.each([[undefined], [{}], [{ ok: true }], [{ message: 'Updated' }], [text('OK')], [{ summary: 'New' }]])(
    'is saved as sent after %j',
    async (body) => {
      const one = await update(body);
      expect([one.value, one.dirty]).toEqual([note(1, { color: 'red', summary: 'New' }), false]);
    },
  );

  it.each([
    [{ ok: false }],
    [{ status: 'error', message: 'No' }],
    [{ error: 'No' }],
    [{ errors: { summary: ['No'] } }],
    [[]],
    [false],
    [{ rows: 0 }],
    [text('<html>')],
  ])('is not saved after %j', async (body) => {
    const one = await update(body);
    expect([one.value.summary, one.dirty, one.draft.rejected]).toEqual(['Note 1', true, true]);
  });

  it('does not keep a field that only goes to the server', async () => {
    const app = createApp();
    const one = await app.note();
    await settle(() => (one.edit({ password: 'secret' }), one.save()));
    await api.reply(`PATCH ${URL}`, note(1));
    expect(JSON.stringify(app.store.getState())).not.toContain('secret');
  });

  it.each([
    [undefined, { location: `${LIST}/7/?x=1` }, { ok: true, value: { id: 7, summary: 'New' } }],
    [
      { summary: 'Trimmed' },
      { location: `${LIST}/a%20b` },
      { ok: true, value: { id: 'a b', summary: 'Trimmed' } },
    ],
    [{}, {}, { failure: { kind: 'parse', message: expect.stringContaining('with "id"') } }],
    [
      [note(7)],
      { location: `${LIST}/7` },
      { failure: { kind: 'parse', message: expect.stringContaining('an array') } },
    ],
  ])('creates from %j with %j', async (body, headers, expected) => {
    const draft = createApp().client.entity('note', { parentId: 1, create: true });
    draft.edit({ summary: 'New' });
    const result = draft.save();
    await api.reply(`POST ${LIST}`, body, 201, headers);
    expect(await result).toMatchObject(expected);
  });
});

it.each([
  ['Latin-1', Buffer.from('{"id":1,"summary":"Café"}', 'latin1'), /not UTF-8/],
  ['UTF-16', Buffer.from('\uFEFF{"id":1}', 'utf16le'), /not UTF-8/],
  ["Python's NaN", '{"id":1,"estimate":NaN}', /broken JSON: .*N/],
])('names the cause when a reply has %s, and keeps the record', async (_, body, message) => {
  const one = await createApp().note({ summary: 'Caf\uFFFD' });
  await settle(() => one.refresh());
  await api.reply('GET /boards/1/notes/1', new Response(body));
  expect([one.failure.kind, one.reason, one.value.summary]).toEqual([
    'parse',
    expect.stringMatching(message),
    'Caf\uFFFD',
  ]);
});
