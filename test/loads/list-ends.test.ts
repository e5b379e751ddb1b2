// Where a list ends when no dialect says how it is paged.
import { createClient } from 'reflorp';
import { spring } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { createApp } from '../support/app';
import { takeLogs } from '../support/console';

const rows = (...ids) => ids.map((id) => ({ id }));

async function loadBoards(body, dialect?, line = 'GET /boards') {
  const list = createApp({ dialect }).list('boards', { load: true });
  await api.reply(line, body);
  return list;
}

it.each([
  [{ total: 3 }, false],
  [{ meta: { pagination: { total: 3 } } }, false],
  [{ total: 4 }, true],
  [{ count: 3 }, true],
])('after 3 rows with %j, hasMore is %s', async (rest, hasMore) => {
  expect((await loadBoards({ data: rows(1, 2, 3), ...rest })).hasMore).toBe(hasMore);
});

it('ends once a later page has reached the total', async () => {
  const list = await loadBoards({ data: rows(1, 2), count: 3 });
  await settle(() => list.more());
  await api.reply('GET /boards?page=2', { data: rows(3), count: 3 });
  expect([list.ids, list.hasMore]).toEqual([[1, 2, 3], false]);
});

describe.each([
  ['refused', {}, 400],
  ['not found', {}, 404],
  ['ignored', { data: rows(1, 2) }, 200],
])('a guessed ?page=2 that is %s', (_, body, status) => {
  async function askForMore(rest) {
    const list = await loadBoards({ data: rows(1, 2), ...rest });
    await settle(() => list.more());
    await api.reply('GET /boards?page=2', body, status);
    return list;
  }

  it('fails and names paging while the total says that there is more', async () => {
    const list = await askForMore({ meta: { pagination: { total: 60 } } });
    expect([list.ids, list.hasMore, list.reason]).toEqual([
      [1, 2],
      true,
      expect.stringContaining("dialect's paging"),
    ]);
    await settle(() => list.refresh());
    await api.reply('GET /boards', { data: rows(1, 2), total: 60 });
    expect([list.rejected, api.open]).toEqual([false, []]);
  });

  it('ends the list with a warning if there is no total', async () => {
    const list = await askForMore({});
    expect([list.hasMore, list.rejected, takeLogs()]).toEqual([
      false,
      false,
      [expect.stringContaining("dialect's paging")],
    ]);
  });
});

it.each([
  [true, false],
  [false, true],
])("takes a Spring Slice's last: %s", async (last, hasMore) => {
  const list = await loadBoards({ content: rows(1), number: 0, last }, spring(), 'GET /boards?page=0');
  expect(list.hasMore).toBe(hasMore);
});

it.each([
  ['page/2', 'http://localhost/v2/boards/', 'http://localhost/v2/boards/page/2'],
  ['?page=2', 'http://localhost/v2/boards/', 'http://localhost/v2/boards/?page=2'],
  ['?page=2', 'http://localhost/boards', '/boards?page=2'],
  ['next?page=2', 'http://elsewhere.test/boards/', '/boards?page=2'],
])('resolves the link %s of a reply from %s', async (link, url, next) => {
  const asked = [];
  const fetch = async (each) => {
    asked.push(each);
    return Object.defineProperty(
      Response.json(rows(asked.length), { headers: { link: `<${link}>; rel="next"` } }),
      'url',
      { value: url },
    );
  };
  const client = createClient({ configuration: { entities: { board: {} }, request: { fetch } } });
  await client.load('boards');
  await client.list('boards').more();
  expect(asked).toEqual(['/boards', next]);
});
