// Answers `fetch` inside the page, from text that is made before the clock starts.

export const PAGE_SIZE = 50;

const record = (list, index) => ({
  id: `${list}-${index.toString(36).padStart(6, '0')}`,
  title: `Item ${index} of ${list}`,
  body: `What there is to say about item ${index}.`,
  owner: `user-${index % 50}`,
  status: index % 3 ? 'open' : 'closed',
  rank: index,
  done: index % 2 === 0,
  updatedAt: new Date(1.8e12 + index * 1000).toISOString(),
});

export const idAt = (index) => record('main', index).id;

const page = (list, from, count) =>
  JSON.stringify(Array.from({ length: count }, (_, index) => record(list, from + index)));

/** The list `main` has `rows` records on its first page and 50 on its second. Any other has 1,000. */
export function installBackend(rows) {
  const main = [page('main', 0, rows), page('main', rows, PAGE_SIZE)];
  globalThis.fetch = async (url, { method = 'GET', body } = {}) => {
    const { pathname, searchParams } = new URL(url, location.href);
    const list = searchParams.get('list');
    if (method === 'GET')
      return new Response(list ? page(list, 0, 1000) : main[(searchParams.get('page') ?? 1) - 1]);
    return Response.json({ ...record('main', parseInt(pathname.split('-').pop(), 36)), ...JSON.parse(body) });
  };
}

export const getPage = async (list, number) =>
  (await fetch(list ? `/items?list=${list}` : `/items?page=${number}`)).json();
export const patch = async (id, fields) =>
  (await fetch(`/items/${id}`, { method: 'PATCH', body: JSON.stringify(fields) })).json();
