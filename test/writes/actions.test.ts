// Custom actions of records and of lists, and endpoints that are no entity.
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const ONE = { id: 1, parentId: 1 };

describe('an optimistic action', () => {
  const like = (one) => one.call('like', { optimistic: ({ likes }) => ({ likes: likes + 1 }) });

  it.each([
    [
      [500, 500],
      [6, 5],
    ],
    [
      [500, 6],
      [6, 6],
    ],
    [
      [9, 500],
      [10, 9],
    ],
  ])('counts two quick likes that end as %j', async (ends, shown) => {
    const one = await createApp().note({ likes: 5 });
    await settle(() => (like(one), like(one)));
    expect(one.value.likes).toBe(7);
    for (const [index, end] of ends.entries()) {
      await api.reply(`POST ${URL}/like`, note(1, { likes: end }), end === 500 ? 500 : 200);
      expect([one.value.likes, one.dirty]).toEqual([shown[index], false]);
    }
  });

  it('stays after a 204, until the read-back', async () => {
    const one = await createApp().note({ pinned: false });
    await settle(() => one.call('pin', { optimistic: { pinned: true } }));
    await api.reply(`POST ${URL}/pin`, undefined, 204);
    expect(one.value.pinned).toBe(true);
    await api.reply(`GET ${URL}`, note(1, { pinned: false }));
    expect([one.value.pinned, one.dirty]).toEqual([false, false]);
  });

  it('fails, and sends nothing, if its function throws', async () => {
    const one = await createApp().note();
    let result;
    await settle(() => (result = one.call('tag', { optimistic: ({ tags }) => ({ tags: [...tags, 1] }) })));
    expect([(await result).failure.kind, api.open]).toEqual(['invalid', []]);
  });
});

describe.each([
  ['a call', (one) => one.call('pin'), `POST ${URL}/pin`],
  ['a delete', (one) => one.del(), `DELETE ${URL}`],
])('the failure of %s', (_, write, line) => {
  it.each([true, false])('goes with the entry that made it (failed first: %s)', async (failsFirst) => {
    const app = createApp();
    const [one, bystander, other] = [await app.note(), app.entity('note', ONE), app.entity('note', ONE)];
    await settle(() => (one.edit({ a: 1 }), write(one)));
    if (failsFirst) await api.reply(line, {}, 500);
    await settle(bystander.unmount);
    expect(other.draft.rejected).toBe(failsFirst);
    await settle(one.unmount);
    if (!failsFirst) await api.reply(line, {}, 500);
    expect([other.draft.rejected, other.changes]).toEqual([false, { a: 1 }]);
  });
});

it("stores the rows of a list's action, and refreshes the entity's mounted lists", async () => {
  const app = createApp();
  const list = await app.notes([1, 2]);
  app.list('notes', { parentId: 2, load: true });
  await api.reply('GET /boards/2/notes', []);
  await settle(() => list.call('close', { body: { ids: [1] } }));
  expect(list.refreshing).toBe(true);
  const { body } = await api.reply(`POST ${LIST}/close`, { notes: [{ id: 1, done: true }] });
  expect([body, list.value, api.open]).toEqual([
    { ids: [1] },
    [note(1, { done: true }), note(2)],
    [`GET ${LIST}`, 'GET /boards/2/notes'],
  ]);
});

it.each([[{ count: 2 }], [[1, 2]], ['Done']])(
  "gives a list's action its reply %j, which has no rows",
  async (body) => {
    const result = createApp().client.list('boards').call('close');
    await api.reply('POST /boards/close', body);
    expect(await result).toEqual({ ok: true, value: body });
  },
);

it('sends FormData as it is, from an action and from writeRecord', async () => {
  const form = new FormData();
  form.set('due_on', 'Text');
  const dialect = {
    snakeCase: true,
    writeRecord: () => form,
    headers: () => ({ 'Content-Type': 'application/json' }),
  };
  const { client } = createApp({ dialect });
  await settle(
    () => (
      client.entity('note', ONE).call('attach', { body: form }),
      client.entity('board', { create: true }).save()
    ),
  );
  for (const line of [`POST ${URL}/attach`, 'POST /boards']) {
    const { headers, text } = await api.take(line);
    expect([headers.get('content-type'), text]).toEqual([
      expect.stringMatching(/^multipart\/form-data; boundary/),
      expect.stringMatching(/name="due_on"\s+Text/),
    ]);
  }
});

describe('client.request', () => {
  it("has the configuration's address, dialect, headers and failures", async () => {
    const dialect = {
      snakeCase: true,
      trailingSlash: true,
      headers: ({ method }) => ({ 'x-method': method }),
    };
    const { client } = createApp({ baseUrl: '/api', dialect, request: { headers: { authorization: 'me' } } });
    const good = client.request('/login', {
      method: 'post',
      query: { nextUrl: 'a b' },
      body: { userName: 'Ada' },
    });
    const { body, headers } = await api.reply('POST /api/login/?next_url=a%20b', { access_token: 't' });
    expect([await good, body, headers.get('authorization'), headers.get('x-method')]).toEqual([
      { ok: true, value: { accessToken: 't' } }, { user_name: 'Ada' }, 'me', 'POST',
    ]); // prettier-ignore
    const bad = client.request('stats.csv');
    await api.reply('GET /api/stats.csv', { success: false, message: 'No' });
    expect(await bad).toMatchObject({ failure: { kind: 'http', message: 'No' } });
  });

  it('can renew the login without waiting for itself', async () => {
    const onUnauthorized = async () => {
      if (!(await client.request('/renew', { method: 'POST' })).ok) throw new Error('Lapsed');
    };
    const { client } = createApp({ request: { onUnauthorized } });
    const result = client.request('/stats');
    await api.reply('GET /stats', {}, 401);
    await api.reply('POST /renew', {}, 401);
    expect((await result).failure.status).toBe(401);
  });

  it('gives nothing of the former user after a logout', async () => {
    const { client } = createApp();
    const result = client.request('/export', { method: 'POST' });
    const exchange = await api.take('POST /export');
    client.reset();
    await exchange.reply({ secret: 1 });
    expect((await result).ok).toBe(false);
  });

  it.each(['http://localhost/x', '//localhost/x'])('refuses %s, which is no path', async (path) => {
    expect([(await createApp().client.request(path)).failure.kind, api.lines]).toEqual(['invalid', []]);
  });
});
