import { z } from 'zod';
import { isAboutType, serverValues } from '../../src/conventions/schemas';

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
