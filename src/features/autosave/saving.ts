// What an autosave sends, and what it does after a failure.
import { wholeDraft } from '../../drafts/validation';
import { problemsOf } from '../../drafts/values';
import { type Edit, includesEdit } from '../../edits/edits';
import type { Editor } from '../../engine/engine';
import { sessionGuard } from '../../engine/session';
import { isInFields, parsePath, touches } from '../../paths/path';
import { secretFields, secretPaths } from '../../secrets/holding';
import { editsOf, queueOf, refusalAt } from '../../store/selectors';
import { writerOf } from '../../writes/queue';
import { queueSave } from '../../writes/save';

/** For each entry, the edits of its last refused save. They are not sent again until they change. */
const refusedEdits = new WeakMap<Editor, readonly Edit[]>();

/** Whether two sets of edits are the very same edits. */
export const areSameEdits = (a: readonly Edit[], b: readonly Edit[]): boolean =>
  a.length === b.length && a.every((edit) => includesEdit(b, edit));

/** The edits that autosave may send. It skips secrets, edits that the server has ignored, and inputs with a problem. */
export function editsToAutosave(editor: Editor): Edit[] {
  const problems = Object.keys(problemsOf(editor)).map((name) => parsePath(name));
  return editsOf(editor.engine.slice, editor.target.key).filter(
    ({ path, value, ignored }) => !ignored && !secretPaths(value).length && !touches(problems, path),
  );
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
  const retry = (): void => {
    if (isSameSession()) saveEdits(editor);
  };
  void queueSave(writerOf(editor, keepalive), {
    part: { edits, shown: wholeDraft(editor).shown.filter((path) => !isInFields(path, secret)) },
    onSaved: (record) => editor.entry.onUpdate?.(record),
    listener(result) {
      if (result.ok) return;
      const { kind } = result.failure;
      if (kind !== 'network' && kind !== 'timeout') refusedEdits.set(editor, edits);
      else if (typeof document === 'object') window.addEventListener('online', retry, { once: true });
    },
  });
}
