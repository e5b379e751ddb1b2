import { looksSecret } from '../../src/core/conventions/secret-names';

it.each([
  ['newPassword', true],
  ['client_secret', true],
  ['secretary', false],
  ['pin', false],
])('takes %s for a secret: %s', (name, expected) => {
  expect(looksSecret(name)).toBe(expected);
});
