// Tabs and reloads inside one jsdom page, on fake-indexeddb. test/browser has the real ones.
import 'fake-indexeddb/auto';
import { render, renderHook } from '@testing-library/react';
import { IDBFactory } from 'fake-indexeddb';
import { openDB } from 'idb';
import { StrictMode } from 'react';
import { Provider } from 'react-redux';
import { Container, useClient, useEntity, useEntityList } from 'reflorp';
import { persist } from 'reflorp/persist';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createStore, note } from '../support/app';

export const ONE = '/boards/1/notes/1';
export const LIST = '/boards/1/notes';
const opened = [];

beforeEach(() => {
  fakeTime();
  globalThis.indexedDB = new IDBFactory();
  localStorage.clear();
  sessionStorage.clear();
});
afterEach(async () => {
  fakeTime();
  for (const tab of opened.splice(0)) await tab.close();
  jest.useRealTimers();
});

/** Lets the timers of the plugin run, and the disk answer. */
export async function rest(ms = 400) {
  for (const step of [0, ms, 0]) {
    await elapse(step);
    for (let round = 0; round < 6; round++) await settle();
  }
}

/** Opens the app. With `session` from an earlier page it is that tab again, and otherwise a new tab. */
export function openTab({ session, options = {}, plugins = [], note: noteOptions, ...shared } = {}) {
  sessionStorage.clear();
  if (session) sessionStorage.setItem('reflorp:tab', session);
  const tab = { user: 'ada', errors: [], mounted: [], ...('user' in shared && { user: shared.user }) };
  delete shared.user;
  const configuration = {
    retry: 0,
    entities: { board: {}, user: {}, note: { parent: 'board', ...noteOptions } },
    plugins: [
      persist({ user: () => tab.user, onError: (error) => tab.errors.push(error), ...options }),
      ...plugins,
    ],
    ...shared,
  };
  const store = createStore();
  const wrapper = ({ children }) => (
    <StrictMode>
      <Provider store={store}>
        <Container configuration={configuration}>{children}</Container>
      </Provider>
    </StrictMode>
  );
  function use(hook) {
    const { result, unmount } = renderHook(hook, { wrapper });
    tab.mounted.push(unmount);
    return new Proxy(
      {},
      {
        get: (_, key) =>
          key === 'unmount' ? unmount : key === 'current' ? result.current : result.current[key],
      },
    );
  }
  opened.push(tab);
  return Object.assign(tab, {
    store,
    use,
    client: use(useClient).current,
    session: sessionStorage.getItem('reflorp:tab'),
    render: (element) => tab.mounted.push(render(element, { wrapper }).unmount),
    entity: (name, entry) => use(() => useEntity(name, entry)),
    list: (name, entry) => use(() => useEntityList(name, entry)),
    note: (entry) => tab.entity('note', { id: 1, parentId: 1, load: true, ...entry }),
    notes: (entry) => tab.list('notes', { parentId: 1, load: true, ...entry }),
    async loadedNote(fields, entry?) {
      const state = tab.note(entry);
      await api.reply(`GET ${ONE}`, note(1, fields));
      return state;
    },
    async close() {
      for (const unmount of tab.mounted.splice(0)) unmount();
      await rest(0);
    },
    /** Closes the page, and opens the same tab again. Requests of the old page get no reply. */
    async reload(changes = {}) {
      await tab.close();
      for (const exchange of api.exchanges) exchange.answered = true;
      return openTab({
        session: tab.session,
        user: tab.user,
        options,
        plugins,
        note: noteOptions,
        ...shared,
        ...changes,
      });
    },
  });
}

/** Works on the database directly. */
export async function onDisk(use) {
  const database = await openDB('reflorp');
  try {
    return await use(database);
  } finally {
    database.close();
  }
}

/** All that is stored, as one text. */
export const everything = () =>
  onDisk(async (database) => {
    const stores = [...database.objectStoreNames].flatMap((name) => [
      database.getAllKeys(name),
      database.getAll(name),
    ]);
    return JSON.stringify([await Promise.all(stores), Object.entries(localStorage)]);
  });
