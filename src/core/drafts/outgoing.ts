// Turns a record as the user typed it into the fields that a save sends.
import type { Editor } from '../engine/engine';
import { partsOf } from '../engine/forms';
import { withSentRelations } from '../engine/relations';
import type { OutgoingRecord } from '../engine/types/write';
import { withoutReadOnly } from '../entities/fields/restricted';
import { parentFields } from '../entities/urls/queries';
import { inDevelopment } from '../helpers/development';
import { hasKeys, mapValues, pickBy } from '../helpers/objects';
import { type Awaitable, andThen } from '../helpers/promises';
import { type Fields, equal, isObject, own } from '../json/json';
import { getIn, parsePath } from '../json/path';
import { type StandardSchema, validate } from '../json/standard-schema';
import { revealSecrets, secretPaths } from '../secrets/holding';
import { concealerFor } from '../secrets/masking';
import { type Verdict, runSchema, schemaOf } from './schema';
import { toDraftJson } from './values';

function warnOfNoOutput(errors: Verdict['errors']): void {
  const names = Object.keys(errors).join('", "');
  console.warn(`Reflorp: sendParsed has no output, since the schema refuses "${names}". Make that optional.`);
}

/**
 * Parses each field on its own, which Zod and Valibot allow. A whole schema gives no output while it has any error,
 * even an error that does not block the save.
 */
async function parseByField(schema: StandardSchema, { input, errors }: Verdict): Promise<Fields> {
  const { shape, entries: fields = shape } = schema as { shape?: unknown; entries?: unknown };
  if (!isObject(fields)) {
    inDevelopment(() => process.env.NODE_ENV !== 'production' && warnOfNoOutput(errors));
    return input;
  }
  const parsed = Object.entries(fields).map(async ([name, field]) => {
    const { errors: found, output } = await validate(field as StandardSchema, own(input, name));
    const value = hasKeys(found) ? own(input, name) : output;
    return value === undefined && !Object.hasOwn(input, name) ? [] : [[name, value] as const];
  });
  return Object.fromEntries((await Promise.all(parsed)).flat());
}

function warnOfStripped(
  editor: Editor,
  input: Fields,
  output: Fields,
  isRelated: (name: string) => boolean,
): void {
  for (const { name = '' } of partsOf(editor, (part) => part.name)) {
    const path = parsePath(name);
    if (!isRelated(path[0] ?? '') && getIn(input, path) !== undefined && getIn(output, path) === undefined)
      console.warn(
        `Reflorp: "${name}" is on screen, but the schema strips it, so sendParsed does not send it. Add it to the schema.`,
      );
  }
}

/** The schema's output, for `sendParsed`. The ids of the record, its parent and its relations bypass the schema. */
async function parse(
  editor: Editor,
  schema: StandardSchema,
  typed: Fields,
  known?: Verdict,
): Promise<Fields> {
  const { target } = editor;
  const { idField, relations } = target.entity;
  const verdict = known && equal(known.record, typed) ? known : await runSchema(editor, schema, typed);
  const output = (verdict.output ?? (await parseByField(schema, verdict))) as Fields;
  const isRelated = (name: string): boolean =>
    own(relations?.byKey, relations?.toKey(name) ?? '') !== undefined;
  const isId = (name: string): boolean =>
    isRelated(name) ||
    Object.hasOwn(parentFields(target), name) ||
    (name === idField && !(name in typed && name in output));
  // A schema may turn a cleared field into `undefined`, which JSON would not send.
  const cleared = pickBy(output, (name) => output[name] === undefined && Object.hasOwn(typed, name));
  const parsed = {
    ...mapValues(cleared, () => null),
    ...(toDraftJson(
      editor,
      pickBy(output, (name) => !isId(name)),
      ['sendParsed'],
    ) as Fields),
    ...pickBy(typed, isId),
  };
  inDevelopment(
    () => process.env.NODE_ENV !== 'production' && warnOfStripped(editor, verdict.input, parsed, isRelated),
  );
  return parsed;
}

/** The fields to send for a record. `verdict` is the result of the schema check that the record has passed. */
export function outgoingOf(
  editor: Editor,
  typed: Fields,
  verdict: Verdict | undefined,
): Awaitable<OutgoingRecord> {
  const { engine, target } = editor;
  const schema = target.entity.options.sendParsed ? schemaOf(editor) : undefined;
  const filled = verdict?.fill?.(typed) ?? typed;
  return andThen(schema ? parse(editor, schema, typed, verdict) : filled, (record) => {
    const fields = withoutReadOnly(target.entity, withSentRelations(editor, revealSecrets(engine, record)));
    return { fields, secrets: secretPaths(typed), conceal: concealerFor(engine, typed, fields) };
  });
}
