// Holds secrets in memory, and keeps them out of all that goes into the slice.
import type { Engine } from '../engine/engine';
import { uploadsOf } from '../engine/uploads';
import type { Refusal } from '../entities/failure';
import { FILE, SECRET, isMark, marksIn, newMark } from '../paths/marks';
import { type Path, getIn, isInFields, mapLeaves, parsePath } from '../paths/path';
import { baseOf, draftValue, editsOf } from '../store/selectors';
import type { Slice } from '../store/slice';
import { scan } from '../store/table';
import { type Editor, partsOf, pathOf } from './editor';

/** The fields whose values are secrets. One that has a secret stays so, also while its input is not mounted. */
export function secretFields(editor: Editor): Path[] {
  const { engine, target } = editor;
  const edits = engine.session.secrets.size ? editsOf(engine.slice, target.key) : [];
  return [
    ...(target.entity.options.secret ?? []).map((name) => parsePath(name)),
    ...partsOf(editor, ({ isSecret }) => isSecret).map((part) => pathOf(editor, part)),
    ...edits.flatMap(({ path, value }) => marksIn(SECRET, value, path).map(([at]) => at)),
  ];
}

/** A value for a path, with a mark for each secret in it. Nothing, and what the record has already, is no secret. */
export function hideSecrets({ engine, target }: Editor, fields: Path[], path: Path, value: unknown): unknown {
  if (!fields.length) return value;
  const { secrets } = engine.session;
  const [saved, draft] = [baseOf(engine.slice, target), draftValue(engine.slice, target)];
  const hide = (leaf: unknown, at: Path): unknown => {
    const isPublic = leaf == null || leaf === '' || leaf === getIn(saved, at);
    if (isPublic || isMark(SECRET, leaf) || isMark(FILE, leaf) || !isInFields(at, fields)) return leaf;
    const former = getIn(draft, at);
    const mark = isMark(SECRET, former) && secrets.get(former) === leaf ? former : newMark(SECRET);
    secrets.set(mark, leaf);
    return mark;
  };
  return mapLeaves(value, hide, path);
}

/** A value with its secrets in the place of their marks. */
export const revealSecrets = <T>({ session }: Engine, value: T): T =>
  marksIn(SECRET, value).length
    ? mapLeaves(value, (leaf) => (isMark(SECRET, leaf) ? session.secrets.get(leaf) : leaf))
    : value;

/** A value as it was typed: with its secrets and its files. */
export function reveal<T>({ engine, target }: Editor, value: T): T {
  const typed = engine.session.secrets.size ? revealSecrets(engine, value) : value;
  return uploadsOf(target)?.reveal(engine, typed) ?? typed;
}

/** Forgets the secrets whose marks have left the slice. */
export function forgetSecrets({ session: { secrets }, slice }: Engine, before: Slice): void {
  if (!secrets.size || (slice.drafts === before.drafts && slice.writes === before.writes)) return;
  const holders = [...scan(slice.drafts), ...scan(slice.writes).flatMap(({ queue }) => queue)];
  const values = holders.flatMap(({ edits }) => edits.map(({ value }) => value));
  const held = new Set(marksIn(SECRET, values).map(([, mark]) => mark));
  for (const mark of secrets.keys()) if (!held.has(mark)) secrets.delete(mark);
}

/** A short secret would be found in ordinary words, so it is masked only where it stands alone or in quotes. */
function patternOf(secret: string): RegExp {
  const text = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(secret.length > 3 ? `()${text}` : `(^|["'])${text}(?=["']|$)`, 'g');
}

/** Errors, or a refusal, without the secrets that a server or a schema has quoted. */
export function maskSecrets<T extends Refusal | Refusal['fieldErrors']>({ session }: Engine, said: T): T {
  const texts = [...session.secrets.values()].map((secret) => `${secret as string}`.trim());
  const patterns = texts
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map(patternOf);
  const isProse = (path: Path): boolean => !/^failure,(kind|method|url)$/.test(path.join());
  return mapLeaves(said, (leaf, path) =>
    typeof leaf === 'string' && isProse(path)
      ? patterns.reduce((text, pattern) => text.replace(pattern, '$1•••'), leaf)
      : leaf,
  );
}
