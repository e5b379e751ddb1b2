// Large caches: how replies are merged into them, and what Redux Toolkit's checks have to walk.
import { combineReducers, legacy_createStore } from 'redux';
import { createClient, reducer } from 'reflorp';
import { api } from '../support/api';
import { createApp, createStore, entities, note, range } from '../support/app';

const ONE = { id: 1, parentId: 1 };

it('merges replies whose rows lie between those that are stored, repeat them and repeat each other', async () => {
  const { client, store } = createApp();
  const multiples = (step) => range(1, 2000).filter((id) => id % step === 0);
  const steps = [7, 2, 1000, 3];
  api.serve(({ url }) => multiples(url.searchParams.get('step')).map((id) => note(id)));
  for (const step of steps) await client.load('notes', { parentId: 1, query: { step } });

  const preloadedState = JSON.parse(JSON.stringify(store.getState()));
  for (const each of [client, createApp({}, { store: createStore({ preloadedState }) }).client]) {
    const shown = steps.map((step) => each.list('notes', { parentId: 1, query: { step } }).value);
    expect(shown).toEqual(steps.map((step) => multiples(step).map((id) => note(id))));
  }
});

it("leaves Redux Toolkit's checks as much to walk with 3,000 records as with 300", async () => {
  async function walkedWith(count) {
    let walked = 0;
    const serializableCheck = {
      getEntries: (value) => (walked++, Object.entries(value)),
      warnAfter: Infinity,
    };
    const store = createStore({
      middleware: (defaults) => defaults({ serializableCheck, immutableCheck: { warnAfter: Infinity } }),
    });
    const { client } = createApp({}, { store });
    api.serve(() => range(1, count).map((id) => note(id, { tags: ['a'] })));
    await client.load('notes', { parentId: 1 });
    client.entity('note', ONE).edit({ summary: 'A' });
    walked = 0;
    client.entity('note', ONE).edit({ summary: 'AB' });
    return walked;
  }
  expect(await walkedWith(3000)).toBe(await walkedWith(300));
});

it('freezes nothing on a store without those checks', async () => {
  const store = legacy_createStore(combineReducers({ reflorp: reducer }));
  api.serve(() => note(1, { tags: ['b', 'a'] }));
  const { tags } = await createClient({ configuration: { entities }, store }).load('note', ONE);
  expect(tags.sort()).toEqual(['a', 'b']);
});
