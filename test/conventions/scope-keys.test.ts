import { findLanguageKey } from '../../src/core/conventions/scope-keys';

it.each([
  [{ locale: 'fr' }, 'locale'],
  [{ include: 'tags', lang: 'de' }, 'lang'],
  [{ language: 'it' }, 'language'],
  [{ locale: undefined }, undefined],
])('finds the language of %j under %s', (query, key) => {
  expect(findLanguageKey(query)).toBe(key);
});
