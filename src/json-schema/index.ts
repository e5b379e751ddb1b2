// Turns a JSON Schema into a Standard Schema.
import ajv from 'ajv';
import type { StandardSchema } from '../core/json/standard-schema';

type AjvError = {
  instancePath: string;
  message?: string;
  params: { missingProperty?: string; additionalProperty?: string };
};

type Validate = {
  (value: unknown): unknown;
  errors?: readonly AjvError[] | null;
};

/** What `jsonSchema` needs of an Ajv instance. */
type AjvLike = {
  compile(schema: object): Validate;
};

/** Ajv 8.12 has no named export, and its default export is the class or the module, depending on the loader. */
const Ajv = (ajv as { default?: typeof ajv }).default ?? ajv;

function toIssue({ instancePath, message = 'is invalid', params }: AjvError): {
  message: string;
  path: string[];
} {
  const path = instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));
  // Ajv reports a missing or extra property at the parent object, but a form shows the error at the field.
  if (params.missingProperty !== undefined)
    return { message: 'is required', path: [...path, params.missingProperty] };
  if (params.additionalProperty !== undefined)
    return { message: 'is not allowed', path: [...path, params.additionalProperty] };
  return { message, path };
}

/**
 * Makes a JSON Schema usable as an entity's `schema`. Pass an Ajv of your own, with `allErrors`, for formats or
 * another draft of the standard.
 * @example note: { schema: jsonSchema<Note>({ type: 'object', required: ['summary'] }) }
 */
export function jsonSchema<T = unknown>(
  schema: object,
  instance: AjvLike = new Ajv({ allErrors: true }),
): StandardSchema<T> {
  const check = instance.compile(schema);
  const verdict = (
    value: unknown,
    errors?: Validate['errors'],
  ): { value: unknown } | { issues: ReturnType<typeof toIssue>[] } =>
    errors ? { issues: errors.map(toIssue) } : { value };
  return {
    '~standard': {
      version: 1,
      vendor: 'reflorp',
      validate(given) {
        // Validate a copy: Ajv's `useDefaults` and `coerceTypes` mutate their input, which belongs to the store.
        const value: unknown = given === undefined ? given : JSON.parse(JSON.stringify(given));
        const outcome = check(value);
        if (typeof outcome === 'boolean') return verdict(value, outcome ? null : check.errors);
        return Promise.resolve(outcome).then(
          () => verdict(value),
          (error: Error & Pick<Validate, 'errors'>) =>
            error.errors ? verdict(value, error.errors) : Promise.reject(error),
        );
      },
    },
  };
}
