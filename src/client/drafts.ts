// Changes a draft, and checks it against the entity's schema.
import { type Refusal, fail, refusalOf, throwRefusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { parentFields } from '../entities/url';
import { applyEdits } from '../paths/edits';
import { type FieldErrors, type Moves, isPromise, validate } from '../paths/errors';
import { type Fields, isObject, toJson } from '../paths/json';
import { type Path, getIn, setIn, startsWith } from '../paths/path';
import { editsOf, shownValue } from '../store/selectors';
import type { Slice } from '../store/slice';
import { find } from '../store/table';
import { type Engine, dispatch } from './engine';
import { idleRefusal } from './loads';

/** What a draft starts from. */
export const baseOf = (slice: Slice, target: Target): Fields =>
  target.kind === 'create' ? target.entity.defaults : (shownValue(slice, target.key) ?? {});

/** The record with its unsaved edits. */
export const draftValue = (slice: Slice, target: Target, base = baseOf(slice, target)): Fields =>
  applyEdits(base, editsOf(slice, target.key));

/** What the schema has against the draft as it is now. A schema that throws refuses it too. */
export function check({ slice }: Engine, target: Target): Refusal | undefined | Promise<Refusal | undefined> {
  const { schema } = target.entity.options;
  const judge = (errors: FieldErrors): Refusal | undefined =>
    Object.keys(errors).length ? fail('invalid', '', {}, errors).refusal : undefined;
  try {
    const errors = schema
      ? validate(schema, {
          ...(target.kind === 'create' && parentFields(target)),
          ...draftValue(slice, target),
        })
      : {};
    return isPromise(errors) ? errors.then(judge, refusalOf) : judge(errors);
  } catch (error) {
    return refusalOf(error);
  }
}

/** Checks again the fields that have shown a schema's error. */
function recheck(engine: Engine, target: Target): void {
  const { key } = target;
  const { watched, edits } = find(engine.slice.drafts, key) ?? {};
  if (!watched) return;
  const apply = (verdict: Refusal | undefined): void => {
    const draft = find(engine.slice.drafts, key);
    if (!draft?.watched || draft.edits !== edits) return;
    const errors = Object.entries(verdict?.fieldErrors ?? {}).filter(([name]) => watched.includes(name));
    dispatch(engine, 'draftChecked', {
      key,
      refusal: fail('invalid', '', {}, Object.fromEntries(errors)).refusal,
    });
  };
  const verdict = check(engine, target);
  if (isPromise(verdict)) void verdict.then(apply);
  else apply(verdict);
}

/** Sets paths of a draft. It throws, and changes nothing, if JSON cannot carry a value or a path is past the limits. */
export function edit(engine: Engine, target: Target, changes: [Path, unknown][], moves?: Moves): void {
  const { key, kind, entity } = target;
  if (target.idle) throwRefusal(idleRefusal(target));
  const edits = changes.flatMap(([path, given]) => {
    if (!path.length)
      throw new Error('A path is needed, such as "title". For handleChange, give the input a name.');
    if (given === undefined && getIn(draftValue(engine.slice, target), path) === undefined) return [];
    return { path, value: toJson(given, path), stamp: ++engine.stamp };
  });
  // A path that cannot be set must throw here, and not in the reducer.
  for (const { path, value } of edits)
    if (path.length > 1) setIn(draftValue(engine.slice, target), path, value);
  dispatch(engine, 'edited', {
    key,
    edits,
    ...(kind === 'create' && { defaults: entity.defaults }),
    ...(moves && { moves }),
  });
  recheck(engine, target);
}

/** Merges fields shallowly into a draft. */
export function merge(engine: Engine, target: Target, fields: unknown): void {
  if (!isObject(fields)) throw new Error('edit takes an object of fields. For an event, use handleChange.');
  edit(
    engine,
    target,
    Object.entries(fields).map(([name, value]) => [[name], value]),
  );
}

/** Takes a path of a draft, or all of it, back to the server's data. */
export function reset(engine: Engine, target: Target, path: Path): void {
  const { key } = target;
  const draft = find(engine.slice.drafts, key);
  if (!draft) return;
  // An edited array is one edit, so a part of it is reset by editing it again.
  const outer = draft.edits.find((each) => each.path.length < path.length && startsWith(path, each.path));
  if (outer) {
    const restored = setIn(draftValue(engine.slice, target), path, getIn(baseOf(engine.slice, target), path));
    edit(engine, target, [[outer.path, getIn(restored, outer.path)]]);
    return;
  }
  dispatch(engine, 'draftReset', { key, path });
  recheck(engine, target);
}
