import { findPageCount, findTotal, mayCountPage } from '../../src/core/conventions/totals';

const note = { name: 'checkItem', plural: 'checkItems', idField: 'id' };
const reply = (body, headers) => ({ status: 200, body, headers: new Headers(headers) });

it.each([
  [{ total: 3 }, { 'X-Total-Count': '9' }, { by: 'x-total-count', value: '9' }],
  [{ count: 2, total: 3 }, {}, { by: 'total', value: 3 }],
  [{ meta: { count: 2, total: 3 } }, {}, { by: 'meta.total', value: 3 }],
  [{ check_items_count: 4 }, {}, { by: 'check_items_count', value: 4 }],
  [[], {}, undefined],
])('finds the total in %j with %j', (body, headers, found) => {
  expect(findTotal(reply(body, headers), note)).toEqual(found);
});

it.each([
  [[], { 'X-WP-TotalPages': '2' }, { by: 'x-wp-totalpages', value: '2' }],
  [{ meta: { last_page: 5 } }, {}, { by: 'meta.last_page', value: 5 }],
  [{ pages: [{ id: 1 }] }, {}, undefined],
])('finds the number of pages in %j with %j', (body, headers, found) => {
  expect(findPageCount(reply(body, headers))).toEqual(found);
});

it.each([
  ['count', true],
  ['meta.count', true],
  ['total_count', false],
])('takes %s for what may count one page: %s', (by, expected) => {
  expect(mayCountPage({ by, value: 1 })).toBe(expected);
});
