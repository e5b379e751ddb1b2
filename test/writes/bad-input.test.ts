import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

it.each(['__proto__', 'constructor'])(
  'takes %s for an id, key, name and path like any other',
  async (name) => {
    const app = createApp();
    const list = app.list('boards', { load: true });
    await api.reply('GET /boards', new Response(`[{"id":"${name}","${name}":{"a":1}}]`));
    const board = app.entity('board', { id: name, load: true });
    await api.reply(`GET /boards/${name}`, list.value[0]);
    await settle(() => {
      board.set(`${name}.polluted`, 1);
      board.handleChange({ target: { name: `x.${name}.prototype.polluted`, value: 2 } });
      board.save();
    });
    const sent = await api.reply(
      `PATCH /boards/${name}`,
      new Response(`{"${name}":["Odd"]}`, { status: 422 }),
    );
    expect(sent.text).toBe(`{"${name}":{"a":1,"polluted":1},"x":{"${name}":{"prototype":{"polluted":2}}}}`);
    expect([list.ids, Object.keys(board.fieldErrors), {}.polluted]).toEqual([[name], [name], undefined]);
  },
);

const circular = {};
circular.self = circular;

it.each([
  [NaN, /"a" cannot be stored: it is NaN/],
  [10n, /BigInt/],
  [() => 1, /Function/],
  [new Map(), /Map/],
  [new File([], 'x'), /File/],
  [new Date(NaN), /an invalid Date/],
  [{ b: [undefined] }, /"a.b.0".*Undefined/],
  [circular, /circular/],
])('refuses what JSON cannot carry, by name, and keeps the draft (%#)', async (value, message) => {
  const one = await createApp().note();
  await settle(() => one.edit({ summary: 'Typed' }));
  expect(() => one.edit({ other: 1, a: value })).toThrow(message);
  expect(one.changes).toEqual({ summary: 'Typed' });
});

it('refuses to clear a field with undefined, which would not reach the server', async () => {
  const one = await createApp().note();
  expect(() => one.edit({ summary: undefined })).toThrow(/"summary".*or null/);
});

it('stores a Date as its ISO string', async () => {
  const one = await createApp().note();
  await settle(() => one.set('at', new Date(0)));
  expect(one.changes).toEqual({ at: '1970-01-01T00:00:00.000Z' });
});

it.each([
  ['items.999999999', /at most 10000 past the end/],
  ['missing.999999999', /at most 10000 past the end/],
  ['items.length', /must be an array index/],
  ['a.'.repeat(10_000), /nested more than 100 deep|more than 100 keys/],
])('refuses a path past the limits (%#)', async (path, message) => {
  const one = await createApp().note({ items: [] });
  expect(() => one.set(path, 1)).toThrow(message);
  expect(one.draft.value).toEqual(note(1, { items: [] }));
});
