// Runs a schema on a record as its form means it: an unticked box is `false`, and the server will give a new one its id.
import { isAboutType, serverValues } from '../conventions/schemas';
import type { Editor } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { withRelated } from '../engine/relations';
import { storedPath } from '../entities/relation';
import { parentFields } from '../entities/urls/queries';
import {
  type Awaitable,
  type FieldError,
  type FieldErrors,
  type StandardSchema,
  andThen,
  validate,
} from '../paths/errors';
import { type Fields, own } from '../paths/json';
import { type Path, getIn, parsePath, setIn, startsWith } from '../paths/path';
import { maskSecrets } from '../secrets/masking';
import { reveal } from './values';

/** What a schema says of a record. */
export interface Verdict {
  /** The record that it was asked about. */
  record: Fields;
  /** By the paths that the store has. */
  errors: FieldErrors;
  /** The values that it needs where the form has none, by dotted path. They are sent. */
  fills: Fields;
  /** What it was given in the end, and what it made of that if it had no error. */
  input: Fields;
  output: unknown;
}

/** A path without a value, and what may stand for one where the schema insists. */
interface Gap {
  path: Path;
  values: unknown[];
  /**
   * `fill`: the value is what the user means. `server`: it only lets the schema go on to its checks of several fields,
   * which most skip while one is missing. `message`: it only gets the schema's own message.
   */
  use: 'fill' | 'server' | 'message';
}

/** An entry's schema, or else its entity's. */
export const schemaOf = ({ entry, target }: Editor): StandardSchema | undefined =>
  entry.schema ?? target.entity.options.schema;

function formGaps(editor: Editor, input: Fields): Gap[] {
  return partsOf(editor, ({ name }) => name).flatMap((part): Gap[] => {
    const path = boundPath(editor, part);
    const value = getIn(input, path);
    if (value != null) return [];
    const { fills = [], probes = [''] } = part.standInsFor?.(value) ?? {};
    return [
      { path, values: fills, use: 'fill' },
      { path, values: probes, use: 'message' },
    ];
  });
}

function serverGaps(editor: Editor, input: Fields): Gap[] {
  const { kind, entity } = editor.target;
  const isTyped = partsOf(editor, ({ name }) => name === entity.idField).length > 0;
  const names = [...(isTyped ? [] : [entity.idField]), ...(entity.options.readOnly ?? [])];
  return (kind === 'create' ? names : [])
    .filter((name) => !name.includes('.') && input[name] === undefined)
    .map((name) => ({ path: [name], values: serverValues(), use: 'server' }));
}

function isMissed({ path, values, use }: Gap, errors: FieldErrors): boolean {
  const error = own(errors, path.join('.')) as FieldError | undefined;
  if (!values.length) return false;
  if (use === 'message') return isAboutType(error);
  // An unticked box is `false` also where the object around it is missing.
  const isAround = (name: string): boolean => name !== '' && startsWith(path, parsePath(name));
  return error !== undefined || (values[0] === false && Object.keys(errors).some(isAround));
}

/** The schema's verdict on a record, which is given as the store has it. */
export function runSchema(editor: Editor, schema: StandardSchema, record: Fields): Awaitable<Verdict> {
  const { engine, target } = editor;
  const whole = { ...(target.kind === 'create' && parentFields(target)), ...reveal(editor, record) };
  let input = withRelated({ engine, slice: engine.slice, target }, whole);
  const gaps = [...formGaps(editor, input), ...serverGaps(editor, input)];
  const fills: Fields = {};
  const missing: FieldErrors = {};

  const attempt = (): Awaitable<Verdict> =>
    andThen(validate(schema, input), ({ errors: found, output }) => {
      const due = gaps.filter((gap) => isMissed(gap, found));
      const filling = due.filter(({ use }) => use !== 'message');
      for (const { path, values, use } of filling.length ? filling : due) {
        const [name, value] = [path.join('.'), values.shift()];
        input = setIn(input, path, value) as Fields;
        if (use === 'fill') fills[name] = value;
        if (use === 'message') Object.assign(missing, { [name]: found[name] });
      }
      if (due.length) return attempt();
      const errors = Object.entries({ ...missing, ...found }).map(([name, error]) => {
        const best = (isAboutType(error) && own(missing, name)) || error;
        return [storedPath(target.entity, name), best as FieldError] as const;
      });
      return { record, errors: maskSecrets(engine, Object.fromEntries(errors)), fills, input, output };
    });
  return attempt();
}
