// Apps combine our PromiseStates with react-refetch's, so the two have to behave alike.
import { PromiseState as Theirs } from 'react-refetch';
import { PromiseState as Ours } from 'reflorp';

const samples = (P) => [
  P.create({ a: 1 }),
  P.resolve(1, { b: 2 }),
  P.resolve(),
  P.reject('No'),
  P.refresh(),
  P.refresh(P.resolve(2, { c: 3 })),
];
const pairs = (P) => [[], ...samples(P).flatMap((a) => samples(P).map((b) => new Set([a, b])))];

it.each([
  ['are made', samples],
  ['are combined by all', (P) => pairs(P).map((pair) => P.all(pair))],
  ['are combined by race', (P) => pairs(P).map((pair) => P.race(pair))],
  [
    'are mapped',
    (P) =>
      samples(P).map((state) =>
        state.then(
          (value, meta) => [value, meta],
          (reason) => P.reject(`${reason}!`),
        ),
      ),
  ],
  ['are mapped without a handler', (P) => samples(P).map((state) => state.then())],
  ['are caught', (P) => samples(P).map((state) => state.catch((reason, meta) => [reason, meta]))],
])('states %s as in react-refetch', (_, make) => {
  const fields = (P) => make(P).map((state) => ({ ...state }));
  expect(fields(Ours)).toEqual(fields(Theirs));
});
