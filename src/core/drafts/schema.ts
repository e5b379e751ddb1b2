// Runs a schema on a draft, filling in what the form implies: an unticked box is `false`, and a new record will get its
// id from the server.
import { serverValues } from '../conventions/schemas';
import type { Editor } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { withRelated } from '../engine/relations';
import type { Gap, SchemaResult } from '../engine/types/form-part';
import { storedPath } from '../entities/relation';
import { parentFields } from '../entities/urls/queries';
import { type Awaitable, andThen } from '../helpers/promises';
import type { FieldErrors } from '../json/errors';
import type { Fields } from '../json/json';
import { setIn } from '../json/path';
import { type StandardSchema, validate } from '../json/standard-schema';
import { maskSecrets } from '../secrets/masking';
import { reveal } from './values';

/** The result of running a schema on a record. */
export interface Verdict extends Omit<SchemaResult, 'errors'> {
  /** The record that was checked. */
  record: Fields;
  /** The errors by stored path, so a relation's error is under its key. */
  errors: FieldErrors;
}

/** An entry's schema, or else its entity's. */
export const schemaOf = ({ entry, target }: Editor): StandardSchema | undefined =>
  entry.schema ?? target.entity.options.schema;

/** The fields that the server will supply. Most schemas skip their cross-field checks while a field is missing. */
function serverGaps(editor: Editor, input: Fields): Gap[] {
  const { kind, entity } = editor.target;
  const isTyped = partsOf(editor, ({ name }) => name === entity.idField).length > 0;
  const names = [...(isTyped ? [] : [entity.idField]), ...(entity.options.readOnly ?? [])];
  return (kind === 'create' ? names : [])
    .filter((name) => !name.includes('.') && input[name] === undefined)
    .map((name) => ({
      path: [name],
      values: serverValues(),
      isMissed: (errors) => Object.hasOwn(errors, name),
    }));
}

/** Runs a schema, and again with stand-ins for as long as its errors call for some. */
function runWithStandIns(
  schema: StandardSchema,
  input: Fields,
  gaps: readonly Gap[],
): Awaitable<SchemaResult> {
  return andThen(validate(schema, input), ({ errors, output }) => {
    const due = gaps.filter((gap) => gap.values.length && gap.isMissed(errors));
    if (!due.length) return { errors, input, output };
    const first = due.filter(({ isLastResort }) => !isLastResort);
    const copies = new Set();
    let next = input;
    for (const gap of first.length ? first : due) {
      const value = gap.values.shift();
      next = setIn(next, gap.path, value, copies) as Fields;
      gap.onTry?.(value, errors);
    }
    return runWithStandIns(schema, next, gaps);
  });
}

/** Runs a schema on a record in its stored form. */
export function runSchema(editor: Editor, schema: StandardSchema, record: Fields): Awaitable<Verdict> {
  const { engine, target } = editor;
  const whole = { ...(target.kind === 'create' && parentFields(target)), ...reveal(editor, record) };
  const input = withRelated({ engine, slice: engine.slice, target }, whole);
  const inputs = partsOf(editor, ({ name }) => name);
  const form = inputs
    .find(({ findGaps }) => findGaps)
    ?.findGaps?.(
      input,
      inputs.map((part) => [boundPath(editor, part), part]),
    );
  return andThen(
    runWithStandIns(schema, input, [...(form?.gaps ?? []), ...serverGaps(editor, input)]),
    (given) => {
      const result = form?.finish(given) ?? given;
      const errors = Object.entries(result.errors).map(
        ([name, { message }]) => [storedPath(target.entity, name), { message }] as const,
      );
      return { ...result, record, errors: maskSecrets(engine, Object.fromEntries(errors)) };
    },
  );
}
