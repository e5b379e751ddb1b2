import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query/react';
import { Provider } from 'react-redux';
import { ITEMS } from '../page/backend.js';
import { drawPages } from '../page/view.jsx';
import { createStore } from './store.js';

// It hands `fetch` a Request, which the page's backend does not read.
const fetchFn = async (request) => fetch(request.url, { method: request.method, body: await request.text() });

export function createList() {
  const api = createApi({
    baseQuery: fetchBaseQuery({ fetchFn }),
    endpoints: (build) => ({
      other: build.query({ query: (list) => `${ITEMS}?list=${list}` }),
      items: build.infiniteQuery({
        query: ({ pageParam }) => `${ITEMS}?page=${pageParam}`,
        infiniteQueryOptions: { initialPageParam: 1, getNextPageParam: (_, pages) => pages.length + 1 },
      }),
      save: build.mutation({
        query: ([id, body]) => ({ url: `${ITEMS}/${id}`, method: 'PATCH', body }),
        async onQueryStarted([id], { dispatch, queryFulfilled, getState }) {
          const { data } = await queryFulfilled;
          // Searching outside the recipe saves Immer a proxy for each row.
          const index = api.endpoints.items
            .select()(getState())
            .data.pages[0].findIndex((item) => item.id === id);
          dispatch(
            api.util.updateQueryData('items', undefined, ({ pages }) => void (pages[0][index] = data)),
          );
        },
      }),
    }),
  });
  const store = createStore(
    { api: api.reducer },
    { middleware: (defaults) => defaults().concat(api.middleware) },
  );
  const app = { store, preload: (list) => store.dispatch(api.endpoints.other.initiate(list)) };
  function List() {
    const { data, fetchNextPage } = api.useItemsInfiniteQuery(undefined, {
      selectFromResult: (result) => ({ data: result.data }),
    });
    app.more = fetchNextPage;
    return drawPages(data?.pages);
  }
  function Editor() {
    const [save] = api.useSaveMutation();
    app.save = (...args) => save(args);
  }
  return Object.assign(app, {
    element: (
      <Provider store={store}>
        <List />
        <Editor />
      </Provider>
    ),
  });
}
