// Runs a schema on a draft, filling in what the form implies: an unticked box is `false`, and a new record will get its
// id from the server.
import { isAboutType, refusesType, serverValues } from '../conventions/schemas';
import type { Editor } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { withRelated } from '../engine/relations';
import { storedPath } from '../entities/relation';
import { parentFields } from '../entities/urls/queries';
import { type Awaitable, andThen } from '../helpers/promises';
import type { FieldErrors } from '../json/errors';
import { type Fields, own } from '../json/json';
import { type Path, getIn, isIndex, setIn } from '../json/path';
import { type Issue, type StandardSchema, validate } from '../json/standard-schema';
import { maskSecrets } from '../secrets/masking';
import { reveal } from './values';

/** The result of running a schema on a record. */
export interface Verdict {
  /** The record that was checked. */
  record: Fields;
  /** The errors by stored path, so a relation's error is under its key. */
  errors: FieldErrors;
  /** The values that the schema requires for empty inputs, by dotted path. They are sent with the save. */
  fills: Fields;
  /** What the schema was finally given, with all stand-in values. `output` is its result, if it found no error. */
  input: Fields;
  output: unknown;
}

/** A path without a value, and the stand-in values to try if the schema requires one. */
interface Gap {
  path: Path;
  values: unknown[];
  use:
    /** The value is what the user means, and is sent. */
    | 'fill'
    /** The server will supply the field. Most schemas skip their cross-field checks while a field is missing. */
    | 'server'
    /** An optional field is checked as missing, and its `null` is still sent. */
    | 'absent'
    /** The stand-in only makes the schema give its own message in place of a type error. */
    | 'message';
}

/** An entry's schema, or else its entity's. */
export const schemaOf = ({ entry, target }: Editor): StandardSchema | undefined =>
  entry.schema ?? target.entity.options.schema;

function formGaps(editor: Editor, input: Fields): Gap[] {
  return partsOf(editor, ({ name }) => name).flatMap((part): Gap[] => {
    const path = boundPath(editor, part);
    const value = getIn(input, path);
    if (value != null) return [];
    const { fills = [], mayBeAbsent, probes = [''] } = part.standInsFor?.(value) ?? {};
    const isRemovable = mayBeAbsent && value === null && !isIndex(path.at(-1) ?? '');
    return [
      { path, values: fills, use: 'fill' },
      { path, values: isRemovable ? [undefined] : [], use: 'absent' },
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

function isMissed({ path, values, use }: Gap, errors: Record<string, Issue>): boolean {
  const error = own(errors, path.join('.')) as Issue | undefined;
  if (!values.length) return false;
  if (use === 'message') return isAboutType(error);
  if (use === 'absent') return refusesType(error);
  // An unticked box is `false` even if the error is about a missing object around it.
  const hasError = (_: string, depth: number): boolean =>
    Object.hasOwn(errors, path.slice(0, depth + 1).join('.'));
  return error !== undefined || (values[0] === false && path.some(hasError));
}

/** Runs a schema on a record in its stored form, and again with stand-ins for any empty values that it refuses. */
export function runSchema(editor: Editor, schema: StandardSchema, record: Fields): Awaitable<Verdict> {
  const { engine, target } = editor;
  const whole = { ...(target.kind === 'create' && parentFields(target)), ...reveal(editor, record) };
  let input = withRelated({ engine, slice: engine.slice, target }, whole);
  const gaps = [...formGaps(editor, input), ...serverGaps(editor, input)];
  const fills: Fields = {};
  const missing: Record<string, Issue> = {};
  const absent: Path[] = [];
  const withNulls = <T>(value: T): T => absent.reduce((all, path) => setIn(all, path, null) as T, value);

  const attempt = (): Awaitable<Verdict> =>
    andThen(validate(schema, input), ({ errors: found, output }) => {
      const due = gaps.filter((gap) => isMissed(gap, found));
      const filling = due.filter(({ use }) => use !== 'message');
      const copies = new Set();
      for (const { path, values, use } of filling.length ? filling : due) {
        const [name, value] = [path.join('.'), values.shift()];
        input = setIn(input, path, value, copies) as Fields;
        if (use === 'fill') fills[name] = value;
        if (use === 'absent') absent.push(path);
        if (use === 'message') Object.assign(missing, { [name]: found[name] });
      }
      if (due.length) return attempt();
      const errors = Object.entries({ ...missing, ...found }).map(([name, error]) => {
        const { message } = ((isAboutType(error) && own(missing, name)) || error) as Issue;
        return [storedPath(target.entity, name), { message }] as const;
      });
      return {
        record,
        errors: maskSecrets(engine, Object.fromEntries(errors)),
        fills,
        input: withNulls(input),
        output: output && withNulls(output),
      };
    });
  return attempt();
}
