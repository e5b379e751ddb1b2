import { QueryClient, QueryClientProvider, useInfiniteQuery, useMutation } from '@tanstack/react-query';
import { getPage, patch } from '../page/backend.js';
import { drawPages, replaceIn, replaceOwnerIn } from '../page/view.jsx';

export function createList(_, Provider = QueryClientProvider) {
  const client = new QueryClient();
  const app = {
    preload: (list) => client.prefetchQuery({ queryKey: ['items', list], queryFn: () => getPage(list) }),
  };
  function List() {
    const { data, fetchNextPage } = useInfiniteQuery({
      queryKey: ['items'],
      queryFn: ({ pageParam }) => getPage(null, pageParam),
      initialPageParam: 1,
      getNextPageParam: (_, pages) => pages.length + 1,
    });
    app.more = fetchNextPage;
    return drawPages(data?.pages);
  }
  function Editor() {
    const { mutate } = useMutation({
      mutationFn: ([id, fields]) => patch(id, fields),
      onSuccess: (saved) =>
        client.setQueryData(['items'], (data) => ({ ...data, pages: replaceIn(data.pages, saved) })),
    });
    const rename = useMutation({
      mutationFn: ([id, fields]) => patch(id, fields, '/users'),
      onSuccess: (saved) =>
        client.setQueryData(['items'], (data) => ({ ...data, pages: replaceOwnerIn(data.pages, saved) })),
    });
    app.save = (...args) => mutate(args);
    app.rename = (...args) => rename.mutate(args);
  }
  return Object.assign(app, {
    element: (
      <Provider client={client}>
        <List />
        <Editor />
      </Provider>
    ),
  });
}
