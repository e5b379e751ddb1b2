import {
  echoes,
  echoesAny,
  findMisspelling,
  idInLocation,
  isBookkeeping,
  isOtherNumber,
} from '../../src/core/conventions/save-replies';

it.each([
  [echoes, [{ a: 'x' }, { a: ' X', b: 2 }], true],
  [echoes, [{ a: 'x', b: 1 }, { a: 'x', b: 2 }], false],
  [echoes, [{}, { a: 'x' }], false],
  [echoesAny, [{ a: 'x', b: 1 }, { a: 'x', b: 2 }], true],
  [echoesAny, [{ b: 1 }, { a: null, b: 2 }], false],
  [isBookkeeping, ['updated_at'], true],
  [isBookkeeping, ['__v'], true],
  [isBookkeeping, ['review'], false],
  [isOtherNumber, ['7', '8'], true],
  [isOtherNumber, ['7', '007'], false],
  [isOtherNumber, ['7', 'me'], false],
  [idInLocation, ['/notes/7/?x=1'], 7],
  [idInLocation, ['/notes/a%20b.json', '.json'], 'a b'],
  [idInLocation, [null], undefined],
  [findMisspelling, ['dueOn', 1, { due_on: 2 }], { by: 'snakeCase', value: 'due_on' }],
  [findMisspelling, ['dueOn', 1, { 'due-on': 2 }], { by: 'dashes', value: 'due-on' }],
  [findMisspelling, ['dueOn', 1, { due_on: 1 }], undefined],
])('%p of %j is %j', (guess, args, expected) => {
  expect(guess(...args)).toEqual(expected);
}); // prettier-ignore
