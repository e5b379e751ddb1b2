// Decides whether a save fails for the edits that the server has ignored. It has to fail once, so that the user hears of
// them. If it failed every time, a field that the server never takes would block the whole form.
import type { Editor } from '../engine/engine';
import { perKey } from '../engine/session';
import type { Listening } from '../engine/types/write';
import { equal } from '../json/json';
import { overlapping } from '../json/overlapping';
import { getIn, parsePath } from '../json/path';
import { type Edit, applyEdits, includesEdit } from '../merging/edits';
import { editsOf } from '../slice/selectors';
import { find } from '../slice/table';

/** For each record, the ignored parts of its latest such save, each as its path and its value. */
const lastIgnored = perKey<string[]>('ignored');

/**
 * Whether a save fails: because an edit is ignored for the first time, or because nothing else was stored. `sent` are
 * the save's edits, and `returned` are those of them that are back in the draft.
 */
function failsForIgnored(
  { engine, target }: Editor,
  sent: readonly Edit[],
  returned: readonly Edit[],
): boolean {
  const draft = applyEdits({}, returned);
  const partsOfEdit = ({ ignored = [] }: Edit): string[] =>
    ignored.map((name) => JSON.stringify([name, getIn(draft, parsePath(name))]));
  const known = new Set(lastIgnored(engine).get(target.key));
  lastIgnored(engine).set(target.key, returned.flatMap(partsOfEdit));
  let hasStored = sent.length > returned.length;
  for (const edit of returned) {
    const before = overlapping(sent, edit.path).find(({ path }) => equal(path, edit.path)) as Edit;
    // An array is one edit. A change to another of its rows makes a new edit, which still has the ignored part.
    const isPartlyStored = !equal(before.base, edit.base);
    const wasIgnored =
      before.ignored !== undefined || (isPartlyStored && partsOfEdit(edit).every((part) => known.has(part)));
    if (!wasIgnored) return true;
    hasStored ||= isPartlyStored;
  }
  return !hasStored;
}

/** How a record's draft listens to an update. An ignored edit that the user has reset or typed over fails nothing. */
export const draftListening: Listening = {
  earlier: ({ engine, target }) => find(engine.slice.drafts, target.key) ?? {},
  countIgnored(editor, sent, ignored) {
    const returned = editsOf(editor.engine.slice, editor.target.key).filter((edit) =>
      includesEdit(ignored, edit),
    );
    return returned.length && failsForIgnored(editor, sent, returned) ? returned : [];
  },
};
