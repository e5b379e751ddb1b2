// Guesses which keys of a query choose a record, and so belong in `scope`.
import type { Fields } from '../json/json';

/** The first key of a query that usually chooses a translation. */
export const findLanguageKey = (query: Fields): string | undefined =>
  ['locale', 'lang', 'language'].find((key) => query[key] !== undefined);
