import { queryCollectionOptions } from '@tanstack/query-db-collection';
import { createCollection, useLiveQuery } from '@tanstack/react-db';
import { QueryClient } from '@tanstack/react-query';
import { getPage, patch } from '../page/backend.js';
import { drawPages } from '../page/view.jsx';

export function createList() {
  const queryClient = new QueryClient();
  const collection = (list) =>
    createCollection(
      queryCollectionOptions({
        queryClient,
        queryKey: ['items', list],
        queryFn: () => getPage(list, 1),
        getKey: ({ id }) => id,
      }),
    );
  const items = collection(null);
  const others = [];
  function List() {
    const { data } = useLiveQuery({ query: (q) => q.from({ item: items }).orderBy(({ item }) => item.rank) });
    return drawPages([data]);
  }
  return {
    element: <List />,
    preload(list) {
      others.push(collection(list));
      return others.at(-1).preload();
    },
    more: async () => items.utils.writeInsert(await getPage(null, 2)),
    save: async (id, fields) => items.utils.writeUpdate(await patch(id, fields)),
  };
}
