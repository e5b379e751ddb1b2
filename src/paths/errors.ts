// Errors by path: how a schema makes them, and how they follow changes to the data.
import { pickBy } from './objects';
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

/** One thing that a schema has found. Zod adds a `code`, and Valibot a `kind`. */
export type Issue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
};

interface SchemaResult {
  readonly issues?: readonly Issue[];
}

/** A validator that follows [Standard Schema](https://standardschema.dev), as Zod and Valibot do. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      value: unknown,
    ) => (SchemaResult & { value?: unknown }) | Promise<SchemaResult & { value?: unknown }>;
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}

/** A value, or with an asynchronous schema a promise of it. */
export type Awaitable<T> = T | Promise<T>;

/** Whether a value is a promise, of this realm or another. */
export const isPromise = <T>(value: Awaitable<T>): value is Promise<T> =>
  typeof (value as Partial<Promise<T>> | undefined)?.then === 'function';

/** Calls `next` with a value: synchronously for a plain value, and after it resolves for a promise. */
export const andThen = <T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> =>
  isPromise(value) ? value.then(next) : next(value);

/** Runs a schema. Returns the first issue for each path, and the schema's output if there are no errors. */
export const validate = (
  schema: StandardSchema,
  value: unknown,
): Awaitable<{ errors: Record<string, Issue>; output: unknown }> =>
  andThen(schema['~standard'].validate(value), ({ issues, value: output }) => {
    const errors = new Map<string, Issue>();
    for (const issue of issues ?? []) {
      const name = (issue.path ?? []).map((key) => String(typeof key === 'object' ? key.key : key)).join('.');
      if (!errors.has(name)) errors.set(name, issue);
    }
    return { errors: Object.fromEntries(errors), output: issues ? undefined : output };
  });

/** The errors whose path passes a test. */
export const errorsWhere = (errors: FieldErrors, test: (path: Path, name: string) => boolean): FieldErrors =>
  pickBy(errors, (name) => test(parsePath(name), name));

/** Whether an error is at, above or below a path. An error about the whole record concerns no path. */
export const concerns = (error: Path, path: Path): boolean => error.length > 0 && overlaps(error, path);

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
