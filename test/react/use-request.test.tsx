import { renderHook } from '@testing-library/react';
import { Container, useRequest } from 'reflorp';
import { strapi } from 'reflorp/dialects';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';

const mount = (app, path, options?) =>
  renderHook((props) => useRequest(props.path, options), { wrapper: app.wrapper, initialProps: { path } });

it.each([[{ tags: ['a'] }], [['a', 'b']], [[{ id: 1 }]], [0], [null], [{ data: { id: 1 }, meta: {} }]])(
  'gives the whole body %j, whatever the envelope',
  async (body) => {
    const { result } = mount(createApp({ dialect: strapi() }), '/tags');
    expect([result.current.pending, result.current.value]).toEqual([true, null]);
    await api.reply('GET /tags', body);
    expect([result.current.fulfilled, result.current.value]).toEqual([true, body]);
  },
);

it('shares one request for a path and a query, which has the dialect and baseUrl', async () => {
  const app = createApp({
    baseUrl: '/api',
    dialect: { snakeCase: true, trailingSlash: true },
    staleTime: Infinity,
  });
  const query = { perDay: 1 };
  const [first, second] = [mount(app, '/stats?a=1', { query }), mount(app, '/stats?a=1', { query })];
  mount(app, '/stats');
  await api.reply('GET /api/stats/?a=1&per_day=1', { new_users: 2 });
  expect([first.result.current.value, api.open]).toEqual([{ newUsers: 2 }, ['GET /api/stats/']]);
  expect(mount(app, '/stats?a=1', { query }).result.current.value).toBe(second.result.current.value);
  await settle();
  expect(api.lines).toHaveLength(2);
});

it('replaces its value on a refresh, and keeps it on a failure', async () => {
  const { result } = mount(createApp(), '/stats');
  await api.reply('GET /stats', { days: { a: 1 }, rows: [{ id: 1, x: 1 }] });
  await settle(() => result.current.refresh());
  await api.reply('GET /stats', { days: { b: 1 }, rows: [{ id: 1 }] });
  await settle(() => result.current.refresh());
  await api.reply('GET /stats', { message: 'Down' }, 500);
  expect([result.current.value, result.current.reason]).toEqual([
    { days: { b: 1 }, rows: [{ id: 1 }] },
    'Down',
  ]);
});

it('is dropped at a logout, and collected after gcTime', async () => {
  fakeTime();
  const app = createApp({ gcTime: 100 });
  const { result, unmount } = mount(app, '/inbox');
  await api.reply('GET /inbox', ['Private']);
  await settle(app.client.reset);
  expect([result.current.value, api.open]).toEqual([null, ['GET /inbox']]);
  await api.reply('GET /inbox', ['Other']);
  await settle(unmount);
  await elapse(100);
  expect(JSON.stringify(app.store.getState())).not.toContain('Other');
});

it('waits for its path, and refuses one on another server', async () => {
  const { result, rerender } = mount(createApp(), null);
  expect(result.current.loading).toBe(false);
  await settle(() => rerender({ path: 'https://elsewhere.test/tags' }));
  expect([result.current.reason, api.lines]).toEqual([
    expect.stringContaining('is no path under baseUrl'),
    [],
  ]);
});

it("has the Container's latest headers", async () => {
  let token = 'old';
  const wrapper = ({ children }) => (
    <Container configuration={{ entities: {}, request: { headers: { token } } }}>{children}</Container>
  );
  const { result, rerender } = renderHook(() => useRequest('/tags'), { wrapper });
  await api.reply('GET /tags', []);
  token = 'new';
  rerender();
  await settle(() => result.current.refresh());
  expect((await api.take('GET /tags')).headers.get('token')).toBe('new');
});
