// Decides which of a schema's errors count, and keeps those that show up to date.
import { type Edit, applyEdits } from '../edits/edits';
import { followValues } from '../edits/rows';
import { type Editor, dispatch } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { perKey, sessionGuard } from '../engine/session';
import { refusalOf } from '../entities/failure';
import { sendsRecord } from '../entities/registry';
import { startTimer } from '../http/timers';
import {
  type Awaitable,
  type FieldErrors,
  type StandardSchema,
  andThen,
  concerns,
  errorsWhere,
  isPromise,
} from '../paths/errors';
import { equal } from '../paths/json';
import { hasKeys } from '../paths/objects';
import { type Path, getIn, isInFields, isIndex, parsePath } from '../paths/path';
import { baseOf, draftValue, editsOf } from '../store/selectors';
import { find } from '../store/table';
import { type Verdict, runSchema, schemaOf } from './schema';
import { problemsOf } from './values';

/** How long typing has to pause before an asynchronous schema hears of an edit of a field without an error. */
const PAUSE = 300;

/** What checks a draft again as it changes. */
interface Validator {
  schema: StandardSchema | undefined;
  /** Whether the schema's last verdict was a promise. */
  isAsync?: boolean;
  /** Stops the wait for a pause in typing. */
  stopWaiting?: () => void;
}

/** For each draft, the schema that was last asked about it. */
const validatorsOf = perKey<Validator>('validators');

/** What is checked: some edits, with some paths on screen. Only the errors that pass `only` are of interest. */
export interface Scope {
  edits: readonly Edit[];
  shown: readonly Path[];
  only?: (error: Path) => boolean;
}

/** The whole draft, and all of its fields. */
export const wholeDraft = (editor: Editor): Scope => ({
  edits: editsOf(editor.engine.slice, editor.target.key),
  shown: partsOf(editor, ({ name }) => name !== undefined).map((part) => boundPath(editor, part)),
});

function blockingVerdict(
  editor: Editor,
  { schema }: Validator,
  scope: Scope,
): Awaitable<Verdict | undefined> {
  if (!schema) return undefined;
  const { engine, target } = editor;
  const { entity } = target;
  const { edits, shown, only = () => true } = scope;
  const saved = baseOf(engine.slice, target);
  const record = applyEdits(saved, edits);
  const readOnly = (entity.options.readOnly ?? []).map((name) => parsePath(name));
  const goesWhole = ([field]: Path): boolean =>
    sendsRecord(entity) || edits.some(({ path }) => path[0] === field);
  const isConcerned = (error: Path): boolean =>
    [...shown, ...edits.map(({ path }) => path)].some((path) => concerns(error, path)) ||
    (error.length > 0 && goesWhole(error) && getIn(record, error) !== undefined);

  return andThen(runSchema(editor, schema, record), (verdict) => {
    const errors = errorsWhere(verdict.errors, (path) => only(path) && !isInFields(path, readOnly));
    const without = (isExcused: (name: string) => boolean): Verdict => ({
      ...verdict,
      errors: errorsWhere(errors, (path, name) => !isExcused(name) || isConcerned(path)),
    });
    if (target.kind === 'create') return without((name) => name === entity.idField);
    if (Object.keys(errors).every((name) => isConcerned(parsePath(name)))) return { ...verdict, errors };
    return andThen(runSchema(editor, schema, saved), (before) =>
      without((name) => equal(before.errors[name], errors[name])),
    );
  });
}

function checkBy(editor: Editor, validator: Validator, scope: Scope): Awaitable<Verdict | undefined> {
  const verdict = blockingVerdict(editor, validator, scope);
  validator.isAsync = isPromise(verdict);
  return verdict;
}

/** The verdict of an entry's schema, with only the errors that block a save. It throws or rejects if the schema does. */
export function checkDraft(editor: Editor, scope: Scope): Awaitable<Verdict | undefined> {
  const validators = validatorsOf(editor.engine);
  const validator: Validator = { schema: schemaOf(editor) };
  validators.get(editor.target.key)?.stopWaiting?.();
  if (validator.schema) validators.set(editor.target.key, validator);
  return checkBy(editor, validator, scope);
}

const watchedPaths = ({ engine, target }: Editor): Path[] =>
  find(engine.slice.drafts, target.key)?.watched?.map((name) => parsePath(name)) ?? [];

/** An error stays in sight as it moves between an object and its fields. A new row of an array has shown none. */
const isWatched = (error: Path, watched: readonly Path[]): boolean =>
  watched.some((path) =>
    path.length ? concerns(error, path) && !error.slice(path.length).some(isIndex) : !error.length,
  );

/** Checks again the paths that have shown a schema's error, after a change of others or of those. */
export function recheckDraft(editor: Editor, changed: readonly Path[]): void {
  const { engine } = editor;
  const isSameSession = sessionGuard(engine);
  const watched = watchedPaths(editor);
  if (!watched.length) return;
  const validator = validatorsOf(engine).get(editor.target.key) ?? { schema: schemaOf(editor) };
  validatorsOf(engine).set(editor.target.key, validator);
  const run = async (): Promise<void> => {
    const scope = { ...wholeDraft(editor), only: (error: Path) => isWatched(error, watchedPaths(editor)) };
    await andThen(checkBy(editor, validator, scope), (verdict) => {
      const { key } = editor.target;
      // After a later edit, a later check follows.
      const isCurrent = isSameSession() && equal(editsOf(engine.slice, key), scope.edits);
      if (isCurrent) dispatch(engine, 'draftChecked', { key, issues: verdict?.errors ?? {} });
    });
  };
  // A schema that throws refuses the next save.
  const start = (): void => void run().catch(() => undefined);
  const isUrgent = changed.some((path) => watched.some((each) => concerns(each, path)));
  validator.stopWaiting?.();
  if (validator.isAsync && !isUrgent) validator.stopWaiting = startTimer(start, PAUSE);
  else start();
}

/** Shows the errors of some paths, or of all, and says whether there are none. */
export async function validateDraft(editor: Editor, paths?: readonly Path[]): Promise<boolean> {
  const { engine } = editor;
  const isSameSession = sessionGuard(engine);
  const { edits, shown } = wholeDraft(editor);
  const isAsked = (error: Path): boolean => !paths || paths.some((path) => concerns(error, path));
  const only = (error: Path): boolean => isAsked(error) || isWatched(error, watchedPaths(editor));
  const isClean = (errors: FieldErrors): boolean => !hasKeys(errorsWhere(errors, isAsked));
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
