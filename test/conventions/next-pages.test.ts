import {
  findNextPage,
  isCursor,
  isPageUrl,
  isPastTheEnd,
  isPositionName,
} from '../../src/core/conventions/next-pages';

it.each([
  ['linkHeader', { next: '/b' }, { next: '/a' }, '/a'],
  ['nextField', { links: { next: '/b' } }, {}, '/b'],
  ['nextField', { next: 0 }, {}, 0],
  ['springPage', { content: [], number: 0, totalPages: 2 }, {}, 1],
  ['springPage', { content: [], page: { number: 1, totalPages: 2 } }, {}, null],
  ['springPage', { content: [], number: 2, last: false }, {}, 3],
  ['springPage', { content: [], last: true }, {}, null],
  ['noNext', { next: null }, {}, null],
  ['noNext', [], { prev: '/a' }, null],
  ['noNext', { has_more: false }, {}, null],
])('%s reads %j with the links %j', (by, body, links, value) => {
  expect(findNextPage({ body, links: new Map(Object.entries(links)), wasLinked: false })).toEqual({
    by,
    value,
  });
});

it.each([
  [true, null],
  [false, undefined],
])('takes silence for the end only if a link led to the page: %s', (wasLinked, value) => {
  expect(findNextPage({ body: [], links: new Map(), wasLinked })?.value).toBe(value);
});

it.each([
  [isPageUrl, ['notes?after=a'], true],
  [isPageUrl, ['eyJpZCI6'], false],
  [isCursor, ['eyJpZCI6'], true],
  [isCursor, ['2'], false],
  [isPositionName, ['page[offset]'], true],
  [isPositionName, ['limit'], false],
  [isPastTheEnd, [404, false], true],
  [isPastTheEnd, [400, true], true],
  [isPastTheEnd, [400, false], false],
])('%p of %j is %s', (guess, args, expected) => {
  expect(guess(...args)).toBe(expected);
});
