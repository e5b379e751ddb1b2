// A real store and a `Container`, in StrictMode.
import { configureStore } from '@reduxjs/toolkit';
import { render as renderBare, renderHook } from '@testing-library/react';
import { Fragment, StrictMode } from 'react';
import { Provider } from 'react-redux';
import { Container, createClient, reducer, useEntity, useEntityList } from 'reflorp';
import { api } from './api';

export const entities = { board: { plural: 'boards' }, note: { parent: 'board', plural: 'notes' } };

export const note = (id, fields = {}) => ({ id, summary: `Note ${id}`, ...fields });
export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** Redux Toolkit's default store. Its checks run, but do not warn of their own slowness. */
export const createStore = (options = {}) =>
  configureStore({
    reducer: { reflorp: reducer },
    middleware: (defaults) =>
      defaults({ immutableCheck: { warnAfter: Infinity }, serializableCheck: { warnAfter: Infinity } }),
    ...options,
  });

export function createApp(options = {}, { store = createStore(), strict = true } = {}) {
  const configuration = { entities, retry: 0, ...options };
  const client = createClient({ configuration, store });
  const Mode = strict ? StrictMode : Fragment;
  const wrapper = ({ children }) => (
    <Mode>
      <Provider store={store}>
        <Container client={client}>{children}</Container>
      </Provider>
    </Mode>
  );

  /** Mounts a hook. Its result stands for the state of the latest render, and is read as a render would read it. */
  function mount(hook, name, entry) {
    const { result, rerender, unmount } = renderHook((props) => hook(name, props), {
      wrapper,
      initialProps: entry,
      reactStrictMode: strict,
    });
    return new Proxy(
      { rerender, unmount },
      { get: (own, key) => own[key] ?? (key === 'state' ? result.current : result.current[key]) },
    );
  }

  const app = {
    client,
    store,
    configuration,
    wrapper,
    render: (element) => renderBare(element, { wrapper, reactStrictMode: strict }),
    entity: (name, entry) => mount(useEntity, name, entry),
    list: (name, entry) => mount(useEntityList, name, entry),

    /** Note 1 of board 1, mounted and loaded. */
    async note(fields = {}, entry = {}) {
      const state = app.entity('note', { id: 1, parentId: 1, load: true, ...entry });
      await api.reply('GET /boards/1/notes/1', note(1, fields));
      return state;
    },

    /** The notes of board 1, mounted and loaded. */
    async notes(ids = [1, 2, 3], entry = {}) {
      const state = app.list('notes', { parentId: 1, load: true, ...entry });
      await api.reply(
        'GET /boards/1/notes',
        ids.map((id) => note(id)),
      );
      return state;
    },
  };
  return app;
}
