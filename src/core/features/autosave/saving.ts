// What an autosave sends, and what it does after a failure.
import { queueSave } from '../../drafts/save';
import { wholeDraft } from '../../drafts/validation';
import { problemsOf } from '../../drafts/values';
import type { Editor } from '../../engine/engine';
import { hooksOf } from '../../engine/hooks';
import { untilDisposed } from '../../engine/lifetime';
import { restoredKeys } from '../../engine/origins';
import { sessionGuard } from '../../engine/session';
import { hasKeys } from '../../helpers/objects';
import { touches } from '../../json/overlapping';
import { isInFields, parsePaths } from '../../json/path';
import { type Edit, findConflicts, includesEdit } from '../../merging/edits';
import { listenToPage } from '../../page/listening';
import { secretFields, secretPaths } from '../../secrets/holding';
import { refusalAt } from '../../slice/refusals';
import { confirmedValue, editsOf, queueOf } from '../../slice/selectors';
import { writerOf } from '../../writes/queue';

/** For each entry, the edits of its last refused save. They are not sent again until they change. */
const refusedEdits = new WeakMap<Editor, readonly Edit[]>();

/** Whether two sets of edits are the very same edits. */
export const areSameEdits = (a: readonly Edit[], b: readonly Edit[]): boolean =>
  a.length === b.length && a.every((edit) => includesEdit(b, edit));

/**
 * The edits that autosave may send. It skips secrets, edits that the server has ignored, and inputs with a problem. An
 * edit from before a reload waits until the record shows that nobody else has changed its path.
 */
export function editsToAutosave(editor: Editor): Edit[] {
  if (hooksOf(editor.engine).some((hooks) => hooks.holdsAutosave?.())) return [];
  const problems = parsePaths(Object.keys(problemsOf(editor)));
  const {
    engine,
    target: { key },
  } = editor;
  const mayBeOutdated = (edit: Edit): boolean => {
    const record = restoredKeys(engine).has(key) ? undefined : confirmedValue(engine.slice, key);
    return !record || hasKeys(findConflicts(record, [edit]));
  };
  return editsOf(engine.slice, key).filter((edit) => {
    const { path, value, ignored, stamp } = edit;
    return (
      !ignored &&
      !secretPaths(value).length &&
      !touches(problems, path) &&
      (stamp > 0 || !mayBeOutdated(edit))
    );
  });
}

/** Keeps a newly mounted entry from sending edits that the server has already refused. */
export function noteEarlierRefusal(editor: Editor): void {
  if (refusedEdits.has(editor)) return;
  const wasRefused = refusalAt(editor.engine.slice, editor.target.key)?.failure.kind === 'http';
  refusedEdits.set(editor, wasRefused ? editsToAutosave(editor) : []);
}

/** Saves what is new in an entry's draft. With `keepalive`, the request outlasts the page. */
export function saveEdits(editor: Editor, keepalive = false): void {
  const { engine, target } = editor;
  const edits = editsToAutosave(editor);
  const sent = queueOf(engine.slice, target.key).flatMap((write) => write.edits);
  if (edits.every((edit) => includesEdit(sent, edit)) || areSameEdits(edits, refusedEdits.get(editor) ?? []))
    return;
  const secret = secretFields(editor);
  const isSameSession = sessionGuard(engine);
  const retryWhenOnline = (): void => {
    const stop = untilDisposed(
      engine,
      listenToPage(['online'], () => {
        stop();
        if (isSameSession()) saveEdits(editor);
      }),
    );
  };
  void queueSave(writerOf(editor, keepalive), {
    part: { edits, shown: wholeDraft(editor).shown.filter((path) => !isInFields(path, secret)) },
    onSaved: (record) => editor.entry.onUpdate?.(record),
    listener(result) {
      if (result.ok) return;
      const { kind } = result.failure;
      if (kind !== 'network' && kind !== 'timeout') refusedEdits.set(editor, edits);
      else retryWhenOnline();
    },
  });
}
