// Decides which schema errors block a save, and keeps the errors on screen up to date.
import { type Editor, dispatch } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { untilDisposed } from '../engine/lifetime';
import { perKey, sessionGuard } from '../engine/session';
import { refusalOf } from '../entities/failure';
import { sendsRecord } from '../entities/registry';
import { hasKeys } from '../helpers/objects';
import { type Awaitable, andThen, isPromise } from '../helpers/promises';
import { startTimer } from '../helpers/timers';
import type { FieldErrors } from '../json/errors';
import { equal } from '../json/json';
import { overlapping, touches } from '../json/overlapping';
import { type Path, getIn, isInFields, isIndex, parsePath, parsePaths, pickByPath } from '../json/path';
import type { StandardSchema } from '../json/standard-schema';
import { type Edit, applyEdits } from '../merging/edits';
import { followValues } from '../merging/rows';
import { baseOf, draftValue, editsOf } from '../slice/selectors';
import { find } from '../slice/table';
import { type Verdict, runSchema, schemaOf } from './schema';
import { problemsOf } from './values';

/**
 * How long typing must pause, in ms, before an asynchronous schema runs again. An edit of a field that has shown an
 * error does not wait.
 */
const PAUSE = 300;

/** The schema that checks a draft again as it changes, and the state of that checking. */
interface Validator {
  schema: StandardSchema | undefined;
  /** Whether the schema's last verdict was a promise. */
  isAsync?: boolean;
  /** Stops the wait for a pause in typing. */
  stopWaiting?: () => void;
}

/** For each draft, the validator that last checked it. */
const validatorsOf = perKey<Validator>('validators');

/** What to check: the `edits`, and the paths that are `shown` on screen. Errors that fail `only` are left out. */
export interface DraftPart {
  edits: readonly Edit[];
  shown: readonly Path[];
  only?: (error: Path) => boolean;
}

/** The part that has all of a draft's edits and all of its mounted fields. */
export const wholeDraft = (editor: Editor): DraftPart => ({
  edits: editsOf(editor.engine.slice, editor.target.key),
  shown: partsOf(editor, ({ name }) => name !== undefined).map((part) => boundPath(editor, part)),
});

function blockingVerdict(
  editor: Editor,
  { schema }: Validator,
  checked: DraftPart,
): Awaitable<Verdict | undefined> {
  if (!schema) return undefined;
  const { engine, target } = editor;
  const { entity } = target;
  const { edits, shown, only = () => true } = checked;
  const saved = baseOf(engine.slice, target);
  const record = applyEdits(saved, edits);
  const readOnly = parsePaths(entity.options.readOnly);
  // An error about the whole record concerns no path.
  const isConcerned = (error: Path): boolean => {
    if (!error.length) return false;
    const goesWhole = sendsRecord(entity) || touches(edits, error.slice(0, 1));
    return (
      touches(shown, error) || touches(edits, error) || (goesWhole && getIn(record, error) !== undefined)
    );
  };

  return andThen(runSchema(editor, schema, record), (verdict) => {
    const errors = pickByPath(verdict.errors, (path) => only(path) && !isInFields(path, readOnly));
    const without = (isExcused: (name: string) => boolean): Verdict => ({
      ...verdict,
      errors: pickByPath(errors, (path, name) => !isExcused(name) || isConcerned(path)),
    });
    if (target.kind === 'create') return without((name) => name === entity.idField);
    if (Object.keys(errors).every((name) => isConcerned(parsePath(name)))) return { ...verdict, errors };
    return andThen(runSchema(editor, schema, saved), (before) =>
      without((name) => equal(before.errors[name], errors[name])),
    );
  });
}

function checkBy(editor: Editor, validator: Validator, checked: DraftPart): Awaitable<Verdict | undefined> {
  const verdict = blockingVerdict(editor, validator, checked);
  validator.isAsync = isPromise(verdict);
  return verdict;
}

/** Runs an entry's schema, and keeps only the errors that block a save. Throws or rejects if the schema does. */
export function checkDraft(editor: Editor, checked: DraftPart): Awaitable<Verdict | undefined> {
  const validators = validatorsOf(editor.engine);
  const validator: Validator = { schema: schemaOf(editor) };
  validators.get(editor.target.key)?.stopWaiting?.();
  if (validator.schema) validators.set(editor.target.key, validator);
  return checkBy(editor, validator, checked);
}

const parsed = new WeakMap<object, Path[]>();

/** The paths that have shown an error. They are asked for once for each error, so they are parsed only once. */
function watchedPaths({ engine, target }: Editor): Path[] {
  const { watched } = find(engine.slice.drafts, target.key) ?? {};
  if (watched && !parsed.has(watched)) parsed.set(watched, parsePaths(watched));
  return (watched && parsed.get(watched)) ?? [];
}

/**
 * Whether an error is at, above or below a path that has shown an error, so that it stays visible as it moves between
 * `address` and `address.city`. An array's error does not extend to its rows: a new row has shown no error yet.
 */
const isWatched = (error: Path, watched: readonly Path[]): boolean =>
  overlapping(watched, error).some((path) =>
    path.length ? error.length > 0 && !error.slice(path.length).some(isIndex) : !error.length,
  );

/** After any change of a draft, checks again the paths that have shown a schema error. */
export function recheckDraft(editor: Editor, changed: readonly Path[]): void {
  const { engine } = editor;
  const isSameSession = sessionGuard(engine);
  const watched = watchedPaths(editor);
  if (!watched.length) return;
  const validator = validatorsOf(engine).get(editor.target.key) ?? { schema: schemaOf(editor) };
  validatorsOf(engine).set(editor.target.key, validator);
  const run = async (): Promise<void> => {
    const checked = { ...wholeDraft(editor), only: (error: Path) => isWatched(error, watchedPaths(editor)) };
    await andThen(checkBy(editor, validator, checked), (verdict) => {
      const { key } = editor.target;
      // If the draft has changed meanwhile, drop this result: that change starts its own check.
      const isCurrent = isSameSession() && equal(editsOf(engine.slice, key), checked.edits);
      if (isCurrent) dispatch(engine, 'draftChecked', { key, issues: verdict?.errors ?? {} });
    });
  };
  // If the schema throws, the next save reports the error.
  const start = (): void => {
    validator.stopWaiting?.();
    run().catch(() => undefined);
  };
  const isUrgent = changed.some((path) => overlapping(watched, path).some((each) => each.length > 0));
  if (!validator.isAsync || isUrgent) return start();
  validator.stopWaiting?.();
  validator.stopWaiting = untilDisposed(engine, startTimer(start, PAUSE));
}

/** Shows the errors of the given paths, or of the whole draft. Resolves to true if there are none. */
export async function validateDraft(editor: Editor, paths?: readonly Path[]): Promise<boolean> {
  const { engine } = editor;
  const isSameSession = sessionGuard(engine);
  const { edits, shown } = wholeDraft(editor);
  const isAsked = (error: Path): boolean => !paths || (error.length > 0 && touches(paths, error));
  const only = (error: Path): boolean => isAsked(error) || isWatched(error, watchedPaths(editor));
  const isClean = (errors: FieldErrors): boolean => !hasKeys(pickByPath(errors, isAsked));
  try {
    return await andThen(
      checkDraft(editor, { edits, shown: [...shown, ...(paths ?? [])], only }),
      (verdict) => {
        if (!isSameSession()) return false;
        if (!verdict) return isClean(problemsOf(editor));
        const { target } = editor;
        const now = draftValue(engine.slice, target);
        const isSame = (path: Path): boolean => equal(getIn(now, path), getIn(verdict.record, path));
        if (!(paths ?? [[]]).every(isSame)) return validateDraft(editor, paths);
        const issues = followValues(verdict.errors, verdict.record, now);
        dispatch(engine, 'draftChecked', { key: target.key, issues });
        if (!isSame([])) recheckDraft(editor, []);
        return isClean({ ...verdict.errors, ...problemsOf(editor) });
      },
    );
  } catch (error) {
    const refusal = refusalOf(error);
    if (isSameSession()) dispatch(engine, 'draftRefused', { key: editor.target.key, refusal });
    return false;
  }
}
