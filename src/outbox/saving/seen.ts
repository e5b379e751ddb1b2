// What the user had seen of a record when saving or deleting it. A late write may overwrite only that.
import { isBookkeeping } from '../../core/conventions/save-replies';
import { pickBy } from '../../core/helpers/objects';
import type { WriteTurn } from '../../core/host';
import { type Fields, equal, own } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { type Path, getIn, setIn } from '../../core/json/path';
import type { Conflict, Edit } from '../../core/merging/edits';
import { confirmedValue, isLoadedAlone, queueOf, waitingEdits } from '../../core/slice/selectors';
import type { Slice } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import type { StoredEdit } from '../../persist/interface';
import { typedOver } from '../stored/comparing';

/** The waiting edits that have hidden the server's values from the user, and that the server has not taken since. */
function hidingEdits(slice: Slice, { target, asked }: WriteTurn): Edit[] {
  const [before, now] = [confirmedValue(asked.slice, asked.key), confirmedValue(slice, target.key)];
  const former = waitingEdits(asked.slice, asked.key).filter(({ path }) =>
    equal(getIn(before, path), getIn(now, path)),
  );
  return [...waitingEdits(slice, target.key), ...former];
}

/** A record as the user knows it. What has arrived under a waiting edit, the user has not seen. */
export const asSeen = (slice: Slice, turn: WriteTurn, record: Fields): Fields =>
  hidingEdits(slice, turn).reduceRight((seen, { path, base }) => setIn(seen, path, base) as Fields, record);

/** The record as the user saw it when deleting it, with whatever the user's own earlier writes have made of it since. */
export function seenAtDelete(turn: WriteTurn, now: Fields): Fields {
  const { slice, key } = turn.asked;
  const edited = queueOf(slice, key).flatMap(({ edits, row }) =>
    row ? [] : edits.map(({ path }) => path[0]),
  );
  const isOwnDoing = (name: string): boolean =>
    edited.includes(name) || (edited.length > 0 && isBookkeeping(name));
  return { ...confirmedValue(slice, key), ...pickBy(now, isOwnDoing) };
}

/** The conflict that the user has seen at a path. A list's row that lacks the field shows nothing of the server's value. */
function seenConflict(slice: Slice, { target, saving }: WriteTurn, path: Path): Conflict | undefined {
  const conflict = own(saving?.seen, path.join('.')) as Conflict | undefined;
  const isKnown = conflict?.theirs !== undefined || isLoadedAlone(find(slice.records, target.key) ?? {});
  return isKnown ? conflict : undefined;
}

/** An edit with the value that the user has really typed it over. That includes a conflict that the user has seen. */
export function withSeenBase(slice: Slice, turn: WriteTurn, edit: StoredEdit): StoredEdit {
  const { path, base } = edit;
  const conflict = seenConflict(slice, turn, path);
  if (!touches(hidingEdits(slice, turn), path)) return conflict ? typedOver(edit, conflict.theirs) : edit;
  const over = conflict ? { value: conflict.theirs } : edit.over;
  if (!over) return edit;
  return typedOver({ ...edit, over }, getIn(asSeen(slice, turn, setIn({}, path, base) as Fields), path));
}
