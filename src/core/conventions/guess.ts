// How competing guesses are tried: in order, until one matches.
import { getIn, parsePath } from '../json/path';

/** What a guess has found. */
export interface Guessed<T> {
  value: T;
  /** Which guess matched: the name of its function, or the path or header that had the value. */
  by: string;
}

/** Named functions, in the order in which they are tried. A guess that does not match returns `undefined`. */
export type Guesses<Input, T> = readonly ((input: Input) => T | undefined)[];

/** The parts of a reply that guesses read. */
export interface ReplyParts {
  status: number;
  headers: Headers;
  body: unknown;
}

/** The names that an entity goes by. */
export interface EntityNames {
  name: string;
  plural: string;
  idField: string;
}

/** The result of the first guess that matches. */
export function firstGuess<Input, T>(guesses: Guesses<Input, T>, input: Input): Guessed<T> | undefined {
  for (const guess of guesses) {
    const value = guess(input);
    if (value !== undefined) return { value, by: guess.name };
  }
  return undefined;
}

/** The values at some dotted paths of a body or of the headers, in the order of the paths. */
export const lookUpPaths = (body: unknown, paths: readonly string[]): Guessed<unknown>[] =>
  paths.map((by) => ({ by, value: getIn(body, parsePath(by)) })).filter(({ value }) => value !== undefined);
