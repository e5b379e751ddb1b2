// RTK Query with tags, and with redux-persist.
import { combineReducers, configureStore } from '@reduxjs/toolkit';
import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query/react';
import { Provider } from 'react-redux';
import { REHYDRATE, persistReducer, persistStore } from 'redux-persist';
import storage from 'redux-persist/es/storage';
import { PersistGate } from 'redux-persist/integration/react';
import { ListForm, NoteForm } from './forms.jsx';
import { Pages } from './view.jsx';

export function createApp() {
  const invalidatesTags = ['Note'];
  const api = createApi({
    baseQuery: fetchBaseQuery({ baseUrl: '/api' }),
    tagTypes: ['Note'],
    extractRehydrationInfo: ({ type, payload }) => (type === REHYDRATE ? payload?.api : undefined),
    endpoints: ({ query, mutation }) => ({
      notes: query({ query: () => '/notes', providesTags: ['Note'] }),
      note: query({ query: (id) => `/notes/${id}`, providesTags: ['Note'] }),
      create: mutation({ query: (body) => ({ url: '/notes', method: 'POST', body }), invalidatesTags }),
      save: mutation({
        query: ({ id, ...body }) => ({ url: `/notes/${id}`, method: 'PATCH', body }),
        invalidatesTags,
      }),
      remove: mutation({ query: (id) => ({ url: `/notes/${id}`, method: 'DELETE' }), invalidatesTags }),
    }),
  });

  function List({ open }) {
    const [[create], [remove]] = [api.useCreateMutation(), api.useRemoveMutation()];
    return <ListForm notes={api.useNotesQuery().data} open={open} create={create} remove={remove} />;
  }

  function Note({ id, back }) {
    const { data } = api.useNoteQuery(id);
    const [save] = api.useSaveMutation();
    return data && <NoteForm note={data} save={(fields) => save({ id, ...fields })} back={back} />;
  }

  const store = configureStore({
    reducer: persistReducer({ key: 'rtk', storage }, combineReducers({ api: api.reducer })),
    middleware: (defaults) => defaults().concat(api.middleware),
  });
  return (
    <Provider store={store}>
      <PersistGate persistor={persistStore(store)}>
        <Pages List={List} Note={Note} />
      </PersistGate>
    </Provider>
  );
}
