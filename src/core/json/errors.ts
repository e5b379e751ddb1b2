// Errors by path: how they follow changes to the data, and how they read as one text.
import { type Path, overlaps, parsePath, startsWith } from './path';

/** What is wrong with one field. */
export interface FieldError {
  message: string;
}

/** Errors by dotted path, such as `tasks.1.label`. */
export type FieldErrors = Record<string, FieldError>;

/** For each row of a rearranged array, the index that it had before, or -1 for a new row. */
export type Moves = readonly number[];

const destinations = new WeakMap<Moves, Map<number, number>>();

/** The reverse of `moves`: each row's new index, by its former index. Of two copies of a row, the first counts. */
export function destinationsOf(moves: Moves): Map<number, number> {
  const found =
    destinations.get(moves) ?? new Map([...moves.entries()].reverse().map(([to, from]) => [from, to]));
  destinations.set(moves, found);
  return found;
}

/**
 * The path that `name` has after a change at `changed`, as a list of zero or one. An unrelated path stays, a path in a
 * moved row gets the row's new index, and any other path that the change overlaps is dropped.
 */
export function follow(name: string, changed: Path, moves?: Moves): string[] {
  const path = parsePath(name);
  if (!overlaps(path, changed)) return [name];
  const index =
    moves && startsWith(path, changed) ? destinationsOf(moves).get(Number(path[changed.length])) : undefined;
  return index === undefined ? [] : [[...changed, index, ...path.slice(changed.length + 1)].join('.')];
}

/** The errors that still hold after a change at `changed`. */
export const followErrors = <T>(errors: Record<string, T>, changed: Path, moves?: Moves): Record<string, T> =>
  Object.fromEntries(
    Object.entries(errors).flatMap(([name, error]) => follow(name, changed, moves).map((to) => [to, error])),
  );

/** A summary and the fields' errors, as one text. */
export const describeErrors = (summary: string, errors: [string, FieldError][]): string =>
  [summary, errors.map(([name, { message }]) => (name && `${name}: `) + message).join('; ')].join(' ').trim();

/** Joins messages into one text, and puts a full stop between them where one is missing. */
export const asSentences = (texts: string[]): string =>
  texts
    .map((text, index) =>
      index < texts.length - 1 && !/[\p{Sentence_Terminal}:]["')]?\s*$/u.test(text) ? `${text}.` : text,
    )
    .join(' ');
