// Changes a draft.
import { type Engine, dispatch, nextStamp } from '../engine/engine';
import { relationsOf } from '../engine/relations';
import { idleRefusal } from '../engine/result';
import { throwRefusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { Moves } from '../paths/errors';
import { isObject, toJson } from '../paths/json';
import { type Path, getIn, setIn, startsWith } from '../paths/path';
import { baseOf, draftValue } from '../store/selectors';
import { find } from '../store/table';
import { recheckDraft } from './validation';

/** Sets paths of a draft. It throws, and changes nothing, if JSON cannot carry a value or a path is past the limits. */
export function editPaths(engine: Engine, target: Target, changes: [Path, unknown][], moves?: Moves): void {
  const { key, kind, entity } = target;
  const { lock } = entity.options;
  if (target.idle) throwRefusal(idleRefusal(target));
  const edits = changes.flatMap((change) => {
    const [path, given] = relationsOf(target)?.toIds(engine, target, change) ?? change;
    if (!path.length)
      throw new Error('A path is needed, such as "title". For handleChange, give the input a name.');
    if (given === undefined && getIn(draftValue(engine.slice, target), path) === undefined) return [];
    return { path, value: toJson(given, path), stamp: nextStamp(engine) };
  });
  // A path that cannot be set must throw here, and not in the reducer.
  for (const { path, value } of edits)
    if (path.length > 1) setIn(draftValue(engine.slice, target), path, value);
  dispatch(engine, 'edited', {
    key,
    edits,
    ...(kind === 'create' && { defaults: entity.defaults }),
    ...(moves && { moves }),
    ...(typeof lock === 'object' && { versionField: lock.field }),
  });
  recheckDraft(engine, target);
}

/** Merges fields shallowly into a draft. */
export function editFields(engine: Engine, target: Target, fields: unknown): void {
  if (!isObject(fields)) throw new Error('edit takes an object of fields. For an event, use handleChange.');
  editPaths(
    engine,
    target,
    Object.entries(fields).map(([name, value]) => [[name], value]),
  );
}

/** Takes a path of a draft, or all of it, back to the server's data. */
export function resetPath(engine: Engine, target: Target, path: Path): void {
  const { key } = target;
  const draft = find(engine.slice.drafts, key);
  if (!draft) return;
  // An edited array is one edit, so a part of it is reset by editing it again.
  const outer = draft.edits.find((each) => each.path.length < path.length && startsWith(path, each.path));
  if (outer) {
    const restored = setIn(draftValue(engine.slice, target), path, getIn(baseOf(engine.slice, target), path));
    editPaths(engine, target, [[outer.path, getIn(restored, outer.path)]]);
    return;
  }
  dispatch(engine, 'draftReset', { key, path });
  recheckDraft(engine, target);
}
