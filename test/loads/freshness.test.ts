import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, entities, note } from '../support/app';

const URL = '/boards/1/notes/1';
const ONE = { id: 1, parentId: 1, load: true };

beforeEach(fakeTime);

describe('sharing and aborting', () => {
  it('shares one request, and aborts it when its last reader has gone', async () => {
    const app = createApp();
    const readers = [app.entity('note', ONE), app.entity('note', { id: '1', parentId: '1', load: true })];
    await settle(readers[0].unmount);
    expect([api.lines, api.exchanges[0].aborted]).toEqual([[`GET ${URL}`], false]);
    await settle(readers[1].unmount);
    expect(api.exchanges[0].aborted).toBe(true);
    const again = app.entity('note', ONE);
    await api.exchanges[0].reply(note(1, { summary: 'aborted' }));
    await api.reply(`GET ${URL}`, note(1));
    expect([again.value, again.rejected]).toEqual([note(1), false]);
  });

  it('aborts neither a write, nor a load that client.load waits for', async () => {
    const app = createApp();
    const one = app.entity('note', ONE);
    await settle(() => (app.client.load('note', ONE), one.edit({ a: 1 }), one.save()));
    await settle(one.unmount);
    expect(api.exchanges.map(({ aborted }) => aborted)).toEqual([false, false]);
  });
});

it('skips data younger than staleTime, and shows older data while it refreshes', async () => {
  const app = createApp({
    staleTime: 1,
    entities: { ...entities, note: { parent: 'board', staleTime: 1000 } },
  });
  await app.note();
  await elapse(999);
  expect(app.entity('note', ONE).loading).toBe(false);
  await elapse(1);
  expect(app.entity('note', { ...ONE, staleTime: 5000 }).loading).toBe(false);
  const late = app.entity('note', ONE);
  await settle();
  expect([late.value, late.refreshing, api.open]).toEqual([note(1), true, [`GET ${URL}`]]);
});

it("does not take a list's row for a fresh record", async () => {
  const app = createApp({ staleTime: Infinity });
  await app.notes([1]);
  expect(app.entity('note', ONE).value).toEqual(note(1));
  await api.take(`GET ${URL}`);
  expect(api.lines).toHaveLength(2);
});

describe('retries', () => {
  it.each([408, 429, 502, 503, 504, 0])('repeats a read twice after %i, with backoff', async (status) => {
    const one = createApp({ retry: undefined }).entity('note', ONE);
    for (const wait of [200, 400, 10_000]) {
      expect(one.pending).toBe(true);
      const exchange = await api.take(`GET ${URL}`);
      await (status ? exchange.reply({}, status) : exchange.drop());
      await elapse(wait - 1);
      expect(api.open).toEqual([]);
      await elapse(1);
    }
    expect([one.rejected, api.lines.length]).toEqual([true, 3]);
  });

  it.each([
    ['seconds', () => '5'],
    ['a date', () => new Date(Date.now() + 5000).toUTCString()],
  ])('honours Retry-After as %s', async (_, header) => {
    createApp({ retry: 1 }).entity('note', ONE);
    await api.reply(`GET ${URL}`, {}, 429, { 'retry-after': header() });
    await elapse(3999);
    expect(api.open).toEqual([]);
    await elapse(1001);
    expect(api.open).toEqual([`GET ${URL}`]);
  });

  it('repeats no other status, no write, and nothing for an hour', async () => {
    const app = createApp({ retry: 2 });
    const one = app.entity('note', ONE);
    await api.reply(`GET ${URL}`, {}, 500);
    await settle(() => (one.refresh(), one.edit({ a: 1 }), one.save()));
    await api.reply(`GET ${URL}`, {}, 503, { 'retry-after': '3600' });
    await api.reply(`PATCH ${URL}`, {}, 503);
    await elapse(100_000);
    expect([api.open, one.failure.status]).toEqual([[], 503]);
  });
});
