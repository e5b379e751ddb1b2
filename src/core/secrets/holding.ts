// Holds secrets in memory. Only their marks (see json/marks.ts) go into the slice.
import type { Editor, Engine } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { type InSession, perSession } from '../engine/session';
import { FILE, SECRET, isMark, marksIn, uniqueText } from '../json/marks';
import { type Path, getIn, isInFields, mapLeaves, parsePaths } from '../json/path';
import { baseOf, draftValue, editsOf } from '../slice/selectors';
import type { Slice } from '../slice/slice';
import { scan } from '../slice/table';

const mapOf = perSession('secrets', () => new Map<string, unknown>());

/** The secrets in drafts and pending writes, by their marks. */
export const secretsOf: (engine: InSession) => ReadonlyMap<string, unknown> = mapOf;

/** The paths at which a value has a secret's mark. */
export const secretPaths = (value: unknown, path?: Path): Path[] =>
  marksIn(SECRET, value, path).map(([at]) => at);

/** The fields whose values are secrets. A field that holds a secret stays secret even while its input is unmounted. */
export function secretFields(editor: Editor): Path[] {
  const { engine, target } = editor;
  const edits = secretsOf(engine).size ? editsOf(engine.slice, target.key) : [];
  return [
    ...parsePaths(target.entity.options.secret),
    ...partsOf(editor, ({ isSecret }) => isSecret).map((part) => boundPath(editor, part)),
    ...edits.flatMap(({ path, value }) => secretPaths(value, path)),
  ];
}

/**
 * Replaces each secret in the new value for a path with a mark. An empty value is not treated as a secret, and neither
 * is a value that the saved record already has.
 */
export function hideSecrets({ engine, target }: Editor, fields: Path[], path: Path, value: unknown): unknown {
  if (!fields.length) return value;
  const secrets = mapOf(engine);
  const [saved, draft] = [baseOf(engine.slice, target), draftValue(engine.slice, target)];
  const hide = (leaf: unknown, at: Path): unknown => {
    const isPublic = leaf == null || leaf === '' || leaf === getIn(saved, at);
    if (isPublic || isMark(SECRET, leaf) || isMark(FILE, leaf) || !isInFields(at, fields)) return leaf;
    const former = getIn(draft, at);
    const mark = isMark(SECRET, former) && secrets.get(former) === leaf ? former : uniqueText(SECRET);
    secrets.set(mark, leaf);
    return mark;
  };
  return mapLeaves(value, hide, path);
}

/** Replaces each secret's mark in a value with the secret itself. */
export const revealSecrets = <T>(engine: Engine, value: T): T =>
  marksIn(SECRET, value).length
    ? mapLeaves(value, (leaf) => (isMark(SECRET, leaf) ? secretsOf(engine).get(leaf) : leaf))
    : value;

/** Forgets the secrets whose marks have left the slice. */
export function forgetSecrets(engine: Engine, before: Slice): void {
  const { slice } = engine;
  const secrets = mapOf(engine);
  if (!secrets.size || (slice.drafts === before.drafts && slice.writes === before.writes)) return;
  const holders = [...scan(slice.drafts), ...scan(slice.writes).flatMap(({ queue }) => queue)];
  const values = holders.flatMap(({ edits }) => edits.map(({ value }) => value));
  const held = new Set(marksIn(SECRET, values).map(([, mark]) => mark));
  for (const mark of secrets.keys()) if (!held.has(mark)) secrets.delete(mark);
}
