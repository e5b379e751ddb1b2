// Answers `fetch` inside the page, from text that is made before the clock starts.

export const PAGE_SIZE = 50;
export const USERS = 100;

/** A UUID that looks random, and is the same in each page. Its last eight digits are `index`. */
function uuid(seed, index) {
  const hex = (salt) => {
    const mixed = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(seed * 4 + salt, 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 0).toString(16).padStart(8, '0');
  };
  const digits = hex(1) + hex(2) + hex(3) + index.toString(16).padStart(8, '0');
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const BOARD = uuid(-1, 0);
export const ITEMS = `/boards/${BOARD}/items`;
export const idAt = (index) => uuid(0, index);
export const userIdAt = (index) => uuid(-2, index % USERS);

const user = (index) => ({ id: userIdAt(index), name: `User ${index % USERS}` });

const record = (list, index, isRelated) => ({
  id: uuid(list, index),
  title: `Item ${index} of list ${list}`,
  body: `What there is to say about item ${index}.`,
  owner: isRelated ? user(index) : `user-${index % 50}`,
  status: index % 3 ? 'open' : 'closed',
  rank: index,
  done: index % 2 === 0,
  updatedAt: new Date(1.8e12 + index * 1000).toISOString(),
});

let isOnline = true;

export const setOnline = (given) => (isOnline = given);

/**
 * The board's list has `rows` records on its first page and 50 on its second. Each filtered one, `?list=1` and so on,
 * has 1,000 others. With `isRelated`, each record embeds its owner.
 */
export function installBackend({ rows = 0, isRelated }) {
  const page = (list, from, count) =>
    JSON.stringify(Array.from({ length: count }, (_, index) => record(list, from + index, isRelated)));
  const main = [page(0, 0, rows), page(0, rows, PAGE_SIZE)];
  let created = rows + PAGE_SIZE;
  globalThis.fetch = async (url, { method = 'GET', body } = {}) => {
    const { pathname, searchParams } = new URL(url, location.href);
    const list = Number(searchParams.get('list'));
    if (!isOnline) throw new TypeError('Failed to fetch');
    if (method === 'GET' && pathname === ITEMS)
      return new Response(list ? page(list, 0, 1000) : main[(searchParams.get('page') ?? 1) - 1]);
    if (method === 'DELETE') return new Response(null, { status: 204 });
    const index = method === 'POST' ? created++ : parseInt(pathname.slice(-8), 16);
    const former = pathname.startsWith('/users') ? user(index) : record(0, index, isRelated);
    return Response.json({ ...former, ...JSON.parse(body ?? '{}') });
  };
}

export const getPage = async (list, number) =>
  (await fetch(list ? `${ITEMS}?list=${list}` : `${ITEMS}?page=${number}`)).json();

export const patch = async (id, fields, path = ITEMS) =>
  (await fetch(`${path}/${id}`, { method: 'PATCH', body: JSON.stringify(fields) })).json();
