import { z } from 'zod';
import { isAboutType, refusesType, serverValues } from '../../src/core/conventions/schemas';

it.each([
  ['Invalid input: expected string, received undefined', true],
  ['Invalid type: Expected number but received ""', true],
  ['Enter a title.', false],
])('takes "%s" for a complaint about a type: %s', (message, expected) => {
  expect(isAboutType({ message })).toBe(expected);
});

it.each([
  ['a number', z.number().positive()],
  ['a UUID', z.uuid()],
  ['a timestamp', z.iso.datetime()],
  ['a flag', z.boolean()],
])('has a stand-in for %s', (_, schema) => {
  expect(serverValues().some((value) => schema.safeParse(value).success)).toBe(true);
});

it.each([
  [{ code: 'invalid_type', message: 'Entrada inválida: se esperaba texto' }, true, true],
  [{ code: 'invalid_type', message: 'Obligatorio' }, true, false],
  [{ code: 'too_small', message: 'Demasiado pequeño: se esperaba 1' }, false, false],
  [{ kind: 'schema', message: 'Enter a size' }, true, false],
  [{ message: 'size must be a `number` type, but the final value was: `NaN`' }, true, true],
])('reads %j as a refused type: %s, and as a default message: %s', (issue, isRefused, isDefault) => {
  expect([refusesType(issue), isAboutType(issue)]).toEqual([isRefused, isDefault]);
});
