// Changes a draft.
import { type Editor, dispatch, nextStamp } from '../engine/engine';
import { hooksOf } from '../engine/hooks';
import { relationsOf } from '../engine/relations';
import { throwRefusal } from '../entities/failure';
import { lockOf } from '../entities/locks';
import { idleRefusal } from '../entities/result';
import { defaultsOf } from '../entities/target';
import type { Moves } from '../json/errors';
import { isObject } from '../json/json';
import { type Path, getIn, setIn, startsWith } from '../json/path';
import { hideSecrets, secretFields } from '../secrets/holding';
import { baseOf, draftValue, editsOf } from '../slice/selectors';
import { find } from '../slice/table';
import { endTyping, noteTyping } from './typing';
import { recheckDraft } from './validation';
import { toDraftJson } from './values';

/** A path and its new value. */
export type PathChange = [path: Path, value: unknown];

/** What else a form knows of a change. */
export interface ChangeOptions {
  moves?: Moves;
  isSecret?: boolean;
}

/** Converts a change to its stored form: JSON, with ids for relations. Throws if JSON cannot carry the value. */
export function toStored(editor: Editor, change: PathChange): PathChange[] {
  const { engine, target } = editor;
  if (target.idle) throwRefusal(idleRefusal(target));
  if (!change[0].length)
    throw new Error('A path is needed, such as "title". For handleChange, give the input a name.');
  return (relationsOf(target)?.toIds(engine, target, change) ?? [change]).map(([path, value]) => {
    const isNothing = value === undefined && getIn(draftValue(engine.slice, target), path) === undefined;
    return [path, isNothing ? value : toDraftJson(editor, value, path)];
  });
}

/** Runs a change that the user makes to a draft, and tells the hooks. */
function asUser({ engine, target: { key } }: Editor, change: () => void): void {
  const before = editsOf(engine.slice, key);
  change();
  for (const hooks of hooksOf(engine)) hooks.afterEdit?.(key, before);
}

/**
 * Puts changes from `toStored` into the draft. `undefined` removes a key. Throws for a path that exceeds the limits of
 * `setIn`.
 */
export function stageChanges(
  editor: Editor,
  changes: PathChange[],
  { moves, isSecret }: ChangeOptions = {},
): void {
  const { engine, target } = editor;
  const { key, kind, entity } = target;
  const { versionField } = lockOf(entity);
  const paths = changes.map(([path]) => path);
  // A path that cannot be set must throw here, and not in the reducer.
  for (const [path, value] of changes)
    if (path.length > 1) setIn(draftValue(engine.slice, target), path, value);
  const secret = [...secretFields(editor), ...(isSecret ? paths : [])];
  const edits = changes.map(([path, given]) => {
    const value = hideSecrets(editor, secret, path, given);
    endTyping(editor, path);
    noteTyping(editor, path, value);
    return { path, ...(value !== undefined && { value }), stamp: nextStamp(engine) };
  });
  asUser(editor, () =>
    dispatch(engine, 'edited', {
      key,
      edits,
      ...(kind === 'create' && { defaults: defaultsOf(target) }),
      ...(moves && { moves }),
      ...(versionField && { versionField }),
    }),
  );
  recheckDraft(editor, paths);
}

/** Sets paths of a draft. If one change cannot be made, it throws and makes none. */
export function editPaths(editor: Editor, changes: PathChange[]): void {
  stageChanges(
    editor,
    changes.flatMap((change) => toStored(editor, change)),
  );
}

/** Merges fields shallowly into a draft. */
export function editFields(editor: Editor, fields: unknown): void {
  if (!isObject(fields)) throw new Error('edit takes an object of fields. For an event, use handleChange.');
  if (editor.target.idle) throwRefusal(idleRefusal(editor.target));
  editPaths(
    editor,
    Object.entries(fields).map(([name, value]) => [[name], value]),
  );
}

/**
 * Whether a path lies inside an edit, as `items.0.text` does in an edit of `items`. An edited array is one edit, so
 * resetting a part of it takes another edit.
 */
export const isInsideEdit = ({ engine, target }: Editor, path: Path): boolean =>
  editsOf(engine.slice, target.key).some(
    (edit) => edit.path.length < path.length && startsWith(path, edit.path),
  );

/** Takes a path of a draft, or all of it, back to the server's data. */
export function resetPath(editor: Editor, path: Path): void {
  const { engine, target } = editor;
  const { key } = target;
  endTyping(editor, path);
  if (isInsideEdit(editor, path)) {
    stageChanges(editor, [[path, getIn(baseOf(engine.slice, target), path)]]);
  } else if (find(engine.slice.drafts, key) ?? find(engine.slice.writes, key)) {
    asUser(editor, () => dispatch(engine, 'draftReset', { key, path }));
    recheckDraft(editor, [path]);
  }
}
