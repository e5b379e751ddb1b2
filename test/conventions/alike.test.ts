import { isAlike, roughly } from '../../src/core/conventions/alike';

it.each([
  [' Milk ', 'milk', true],
  [1.5, '1.50', true],
  [true, 1, true],
  ['', null, true],
  ['2024-05-01T12:00+02:00', '2024-05-01T10:00:00.000Z', true],
  ['2024-05-01T12:00', '2024-05-01', true],
  [[{ label: 'a' }], [{ id: 1, label: 'a' }], true],
  ['9007199254740993', '9007199254740992', false],
  [0, null, false],
  [[1, 2], [1], false],
])('takes %j for %j: %s', (sent, shown, expected) => {
  expect(isAlike(sent, shown)).toBe(expected);
}); // prettier-ignore

it.each([
  [' Milk ', 'milk', true],
  [1.5, '1.50', true],
  ['', null, true],
  ['2024-05-01T12:00+02:00', '2024-05-01T10:00:00.000Z', true],
  ['2024-05-01T12:00', '2024-05-01', true],
  ['milk', 'eggs', false],
  [0, null, false],
])('files %j together with %j: %s', (a, b, expected) => {
  expect(roughly(a) === roughly(b)).toBe(expected);
});
