// The Standard Schema interface, and how a schema is run.
import { type Awaitable, andThen } from '../helpers/promises';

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
