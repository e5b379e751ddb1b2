import { SWRConfig, mutate } from 'swr';
import useSWRInfinite from 'swr/infinite';
import { getPage, patch } from '../page/backend.js';
import { drawPages, replaceIn, replaceOwnerIn } from '../page/view.jsx';

let lists = 0;

export function createList() {
  // SWR's cache is global, so each new list needs a key of its own.
  const name = `items-${lists++}`;
  const app = { preload: (list) => mutate(['items', list], getPage(list)) };
  function List() {
    const {
      data,
      setSize,
      mutate: update,
    } = useSWRInfinite(
      (index) => [name, index + 1],
      ([, number]) => getPage(null, number),
    );
    app.more = () => setSize(2);
    app.save = (id, fields) =>
      update(patch(id, fields), {
        populateCache: (saved, pages) => replaceIn(pages, saved),
        revalidate: false,
      });
    app.rename = (id, fields) =>
      update(patch(id, fields, '/users'), {
        populateCache: (saved, pages) => replaceOwnerIn(pages, saved),
        revalidate: false,
      });
    return drawPages(data);
  }
  return Object.assign(app, {
    element: (
      <SWRConfig value={{ revalidateFirstPage: false }}>
        <List />
      </SWRConfig>
    ),
  });
}
