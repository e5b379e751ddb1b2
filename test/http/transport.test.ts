import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, note } from '../support/app';

const mountBoards = (app, ids) => ids.map((id) => app.entity('board', { id, load: true }));

it('asks for headers on each request, and passes credentials to its fetch', async () => {
  let count = 0;
  const ownFetch = jest.fn((url, init) => fetch(url, init));
  const headers = async () => ({ 'X-Count': `${++count}`, Accept: 'application/x+json', None: undefined });
  mountBoards(createApp({ request: { headers, credentials: 'include', fetch: ownFetch } }), [1, 2]);
  await settle();
  expect(
    api.exchanges.map((each) => ['x-count', 'accept', 'none'].map((name) => each.headers.get(name))),
  ).toEqual([
    ['1', 'application/x+json', null],
    ['2', 'application/x+json', null],
  ]);
  expect(ownFetch.mock.calls[0][1].credentials).toBe('include');
});

it('sends nothing with a header that holds a line break', async () => {
  const [board] = mountBoards(createApp({ request: { headers: { name: 'a\r\nadmin: 1' } } }), [1]);
  await settle();
  expect([board.failure.kind, api.lines]).toEqual(['invalid', []]);
});

it.each([
  ['no reply', () => undefined],
  ['a stalled body', () => api.reply('GET /boards/1', new Response(new ReadableStream()))],
])('times out after 30 s with %s, and does not try again', async (_, stall) => {
  fakeTime();
  const [board] = mountBoards(createApp({ retry: 2 }), [1]);
  await stall();
  await elapse(29_999);
  expect(board.pending).toBe(true);
  await elapse(1);
  expect([board.failure.kind, api.exchanges[0].aborted]).toEqual(['timeout', true]);
});

it("lets a record's next write go out when one times out", async () => {
  fakeTime();
  const one = await createApp({ request: { timeout: 100 } }).note();
  await settle(() => (one.edit({ a: 1 }), one.save(), one.del()));
  await elapse(100);
  expect([api.lines.at(-1), one.changes]).toEqual(['DELETE /boards/1/notes/1', { a: 1 }]);
});

describe('onUnauthorized', () => {
  function setUp() {
    const login = { token: 'old' };
    const onUnauthorized = jest.fn(
      () => new Promise((resolve, reject) => Object.assign(login, { resolve, reject })),
    );
    return {
      login,
      onUnauthorized,
      app: createApp({ request: { onUnauthorized, headers: () => ({ token: login.token }) } }),
    };
  }

  it('is called once for parallel 401s, also a late one, and each request is repeated once', async () => {
    const { app, login, onUnauthorized } = setUp();
    const boards = mountBoards(app, [1, 2]);
    await settle(() => app.client.entity('board', { id: 3 }).del());
    const late = await api.take('DELETE /boards/3');
    for (const id of [1, 2]) await api.reply(`GET /boards/${id}`, {}, 401);
    await settle(() => ((login.token = 'new'), login.resolve()));
    await late.reply({}, 401);
    await api.reply('GET /boards/1', note(1));
    await api.reply('GET /boards/2', { message: 'Still not' }, 401);
    expect(api.exchanges.map(({ headers }) => headers.get('token'))).toEqual([
      'old',
      'old',
      'old',
      'new',
      'new',
      'new',
    ]);
    expect([onUnauthorized.mock.calls.length, boards[0].fulfilled, boards[1].reason]).toEqual([
      1,
      true,
      'Still not',
    ]);

    await settle(() => boards[1].refresh());
    await api.reply('GET /boards/2', {}, 401);
    expect(onUnauthorized).toHaveBeenCalledTimes(2);
  });

  it('leaves the 401 as the failure when it rejects', async () => {
    const { app, login } = setUp();
    const [board] = mountBoards(app, [1]);
    await api.reply('GET /boards/1', {}, 401);
    await settle(() => login.reject(new Error('No session')));
    expect([board.failure.status, api.lines.length]).toEqual([401, 1]);
  });

  it('does not repeat a write after a logout', async () => {
    const { app, login } = setUp();
    await settle(() => app.client.entity('board', { id: 3 }).del());
    await api.reply('DELETE /boards/3', {}, 401);
    await settle(() => (app.client.reset(), login.resolve()));
    expect(api.lines).toHaveLength(1);
  });
});
