// Errors by path: how a schema makes them, and how they follow changes to the data.
import { type Path, overlaps, parsePath, startsWith } from './path';

/** What is wrong with one field. */
export interface FieldError {
  message: string;
}

/** Errors by dotted path, such as `tasks.1.label`. */
export type FieldErrors = Record<string, FieldError>;

/** For each row of a rearranged array, the index that it had before, or -1 for a new row. */
export type Moves = readonly number[];

interface SchemaResult {
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  }[];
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

/** Whether a value is a promise, of this realm or another. */
export const isPromise = <T>(value: T | Promise<T>): value is Promise<T> =>
  typeof (value as Partial<Promise<T>> | undefined)?.then === 'function';

/** The schema's first error for each path; a promise only if the schema is asynchronous. */
export function validate(schema: StandardSchema, value: unknown): FieldErrors | Promise<FieldErrors> {
  const collect = ({ issues = [] }: SchemaResult): FieldErrors => {
    const errors = new Map<string, FieldError>();
    for (const { path = [], message } of issues) {
      const name = path.map((key) => String(typeof key === 'object' ? key.key : key)).join('.');
      if (!errors.has(name)) errors.set(name, { message });
    }
    return Object.fromEntries(errors);
  };
  const result = schema['~standard'].validate(value);
  return isPromise(result) ? result.then(collect) : collect(result);
}

/** Where what was said of `name` belongs after a change at `changed`: nowhere, unless its row only moved. */
export function follow(name: string, changed: Path, moves?: Moves): string[] {
  const path = parsePath(name);
  if (!overlaps(path, changed)) return [name];
  const index = moves && startsWith(path, changed) ? moves.indexOf(Number(path[changed.length])) : -1;
  return index < 0 ? [] : [[...changed, index, ...path.slice(changed.length + 1)].join('.')];
}

/** The errors that still hold after a change at `changed`. */
export const followErrors = <T>(errors: Record<string, T>, changed: Path, moves?: Moves): Record<string, T> =>
  Object.fromEntries(
    Object.entries(errors).flatMap(([name, error]) => follow(name, changed, moves).map((to) => [to, error])),
  );

/** A summary and the fields' errors, as one text. */
export const describeErrors = (summary: string, errors: [string, FieldError][]): string =>
  [summary, errors.map(([name, { message }]) => (name && `${name}: `) + message).join('; ')].join(' ').trim();
