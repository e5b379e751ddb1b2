import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, note, range } from '../support/app';
import { setVisibility } from '../support/page';

const URL = '/boards/1/notes/1';

beforeEach(fakeTime);

it('polls after each load, pauses in a hidden tab, and stops with the reader', async () => {
  const one = await createApp().note({}, { poll: 1000 });
  await elapse(999);
  expect(api.open).toEqual([]);
  await elapse(5000);
  await api.reply(`GET ${URL}`, {}, 500);
  await elapse(1000);
  await api.reply(`GET ${URL}`, note(1));
  await setVisibility('hidden');
  await elapse(10_000);
  expect(api.open).toEqual([]);
  await setVisibility('visible');
  await api.reply(`GET ${URL}`, note(1));
  await settle(one.unmount);
  await elapse(10_000);
  expect(api.lines).toHaveLength(4);
});

it('doubles its wait while it fails, and honours Retry-After', async () => {
  await createApp().note({}, { poll: 100 });
  for (const [wait, status, headers] of [
      [100, 500], [100, 500], [200, 500], [400, 429, { 'retry-after': '120' }], [120_000, 200], [100, 200],
    ]) {
      await elapse(wait - 1);
      expect(api.open).toEqual([]);
      await elapse(1);
      await api.reply(`GET ${URL}`, note(1), status, headers);
    } // prettier-ignore
});

it('lets the rows that have left its list be collected', async () => {
  const app = createApp({ gcTime: 250 });
  let next = 0;
  api.serve(({ url }) => ({ data: range(1, 20).map(() => note(++next)), next: `${url.pathname}?more` }));
  const list = app.list('notes', { parentId: 1, load: true, poll: 100 });
  for (let round = 0; round < 20; round++) await elapse(100);
  expect([list.value.length, next]).toEqual([20, 400]);
  expect(app.store.getState().reflorp.records.flat().length).toBeLessThanOrEqual(80);
});

it('goes at the pace of the most eager entry, and slows down when that entry leaves', async () => {
  const app = createApp();
  await app.note({}, { poll: 1000 });
  const eager = app.entity('note', { id: 1, parentId: 1, poll: 100 });
  await elapse(100);
  await api.reply(`GET ${URL}`, note(1));
  await settle(eager.unmount);
  await elapse(999);
  expect(api.open).toEqual([]);
  await elapse(1);
  expect(api.open).toEqual([`GET ${URL}`]);
});

it('follows its record to a new id', async () => {
  const app = createApp({ entities: { page: { idField: 'slug' } } });
  const page = app.entity('page', { id: 'a', load: true, poll: 1000 });
  await api.reply('GET /pages/a', { slug: 'a' });
  await settle(() => (page.edit({ slug: 'b' }), page.save()));
  await api.reply('PATCH /pages/a', { slug: 'b' });
  await elapse(1000);
  expect(api.open).toEqual(['GET /pages/b']);
});

it('keeps the error of a first load until a load succeeds, unless the user asks again', async () => {
  const one = createApp({ refetchOnFocus: true }).entity('note', {
    id: 1,
    parentId: 1,
    load: true,
    poll: 100,
  });
  const flags = () => [one.loading, one.rejected];
  await api.reply(`GET ${URL}`, {}, 500);
  for (const again of [() => elapse(100), () => setVisibility('visible')]) {
    await again();
    expect(flags()).toEqual([false, true]);
    await api.reply(`GET ${URL}`, {}, 500);
  }
  await settle(() => one.refresh());
  expect(flags()).toEqual([true, false]);
  await api.reply(`GET ${URL}`, note(1));
  expect([one.value, flags()]).toEqual([note(1), [false, false]]);
});

it('does not bring the previous rows back over the error of a new query', async () => {
  const entry = { parentId: 1, load: true, poll: 100, keepPrevious: true };
  const list = await createApp().notes([1], entry);
  await settle(() => list.rerender({ ...entry, query: { q: 1 } }));
  await api.reply('GET /boards/1/notes?q=1', {}, 500);
  await elapse(100);
  expect([api.open.length, list.previous, list.rejected]).toEqual([1, false, true]);
});
