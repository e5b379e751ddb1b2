// Redux DevTools replays every action on a new state when a reducer is replaced.
import { instrument } from '@redux-devtools/instrument';
import { combineReducers, legacy_createStore } from 'redux';
import { reducer } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const URL = '/boards/1/notes/1';

function setUp() {
  const rootOf = (more?) => {
    const combined = combineReducers({ reflorp: reducer, ...more });
    return (state, action) => combined(action.type === 'LOG_OUT' ? undefined : state, action);
  };
  const store = legacy_createStore(rootOf(), instrument());
  const replace = () => settle(() => store.replaceReducer(rootOf({ lazy: (state = 0) => state })));
  return { app: createApp({}, { store }), store, replace };
}

it.each([false, true])('lets a save end after replaceReducer (after a logout: %s)', async (logsOut) => {
  const { app, store, replace } = setUp();
  const one = await app.note();
  if (logsOut) {
    await settle(() => store.dispatch({ type: 'LOG_OUT' }));
    await api.reply(`GET ${URL}`, note(1));
  }
  let saved;
  await settle(() => (one.edit({ summary: 'New' }), (saved = one.save())));
  await replace();
  expect(one.saving).toBe(true);
  await api.reply(`PATCH ${URL}`, note(1, { summary: 'New' }));
  expect([(await saved).ok, one.saving, one.value.summary, api.open]).toEqual([true, false, 'New', []]);
});

it('still notices a logout after a replay', async () => {
  const { app, store, replace } = setUp();
  const one = await app.note({}, { load: true });
  await replace();
  await settle(() => (one.edit({ summary: 'Secret' }), one.save()));
  await settle(() => store.dispatch({ type: 'LOG_OUT' }));
  await api.reply(`PATCH ${URL}`, note(1, { summary: 'Secret' }));
  expect(JSON.stringify(store.getState())).not.toContain('Secret');
});
