// Makes names for entities and types out of a document's words.
import pluralize from 'pluralize';

/** The words in a name of any spelling, in lower case. */
export const wordsOf = (text: string): string[] =>
  text
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{Nd}]+/gu) ?? [];

const capitalised = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** Words in camelCase. */
export const camelCase = (words: readonly string[]): string =>
  words.map((word, index) => (index ? capitalised(word) : word)).join('');

/** Words with the last one in the singular. */
export const singular = (words: readonly string[]): string[] =>
  words.length
    ? [...words.slice(0, -1), pluralize.singular(words.at(-1) as string) || (words.at(-1) as string)]
    : ['record'];

/** The plural of a name that is spelt `given` in its URL. It always differs from the singular. */
export function pluralOf(words: readonly string[], given: string | undefined): string[] {
  const last = words.at(-1) as string;
  const plural = given && given !== last ? given : pluralize.plural(last);
  return plural === last ? [...words, 'list'] : [...words.slice(0, -1), plural];
}

/** Hands out names, each only once. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(reserved: readonly string[]) {
    this.#taken = new Set(reserved);
  }

  /** Takes the first of some choices whose names are all free. If there is none, it numbers the first choice. */
  take<T extends string[]>(choices: readonly T[]): T {
    const first = choices[0] as T;
    const isFree = (names: T): boolean => !names.some((name) => this.#taken.has(name));
    let chosen = choices.find(isFree);
    while (!chosen || !isFree(chosen)) {
      const count = (this.#counts.get(first.join()) ?? 1) + 1;
      this.#counts.set(first.join(), count);
      chosen = first.map((name) => `${name}${count}`) as T;
    }
    for (const name of chosen) this.#taken.add(name);
    return chosen;
  }
}

/** A name for a type, which keeps the capitals of `text`. */
export function typeName(text: string): string {
  const name = (text.match(/[\p{L}\p{Nd}]+/gu) ?? []).map(capitalised).join('');
  return /^\p{L}/u.test(name) ? name : `Type${name}`;
}
