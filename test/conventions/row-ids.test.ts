import { likeness, nestedId, rowIdOf } from '../../src/core/conventions/row-ids';

it.each([
  [{ id: 7 }, '7'],
  [{ _id: 'a' }, 'a'],
  [{ uuid: 'b' }, 'b'],
  [{ id: {} }, undefined],
  [7, undefined],
])('takes the id of %j to be %j', (row, id) => {
  expect(nestedId(row)).toBe(id);
});

it.each([
  [{ label: 'Milk', done: true }, { label: 'Milk', done: true }, 2],
  [{ label: 'Mil', done: true }, { label: 'Milk', done: false }, 0.5],
  [{ label: 'Tea' }, { label: 'Milk' }, 0],
])('scores %j against %j as %d', (a, b, score) => {
  expect(likeness(a, b)).toBe(score);
}); // prettier-ignore

it.each([
  [{ id: 7 }, '7'],
  [7, '7'],
  [null, undefined],
])('takes the row %j for the id %j', (row, id) => {
  expect(rowIdOf(row)).toBe(id);
});
