// Compares a save's reply with what was sent. Values in the reply are confirmed. Sent values that it leaves out are
// stored as `presumed` until a read shows them.
import { hasRecordFields } from '../conventions/envelopes';
import { looksSecret } from '../conventions/secret-names';
import { classify, isChecked, showsPath } from '../entities/fields/outcomes';
import { lockOf } from '../entities/locks';
import type { Target } from '../entities/target';
import { pickBy } from '../helpers/objects';
import type { SaveReply } from '../http/writes';
import { type Fields, equal, isObject, own } from '../json/json';
import { FILE, replaceMarks } from '../json/marks';
import type { Path } from '../json/path';
import { type Check, shownAt } from '../merging/checks';
import { merge, withKnownObjects } from '../merging/shape';
import type { Fact } from '../slice/actions';
import { incomingRecord } from '../slice/records/incoming';

/** What a save has sent. */
export interface Sent {
  /** The record that the edits were applied to. A create has none. */
  record?: Fields;
  /** The changed top-level fields, each with its whole value. */
  changes: Fields;
  /** A check for each changed path. */
  checks: readonly Check[];
  /**
   * The paths in `changes` that earlier writes have sent, and the server has not shown yet. This save sent them again.
   */
  carried?: readonly Path[];
  /** The paths that held secrets. The secrets have been removed from both `changes` and the reply. */
  secrets: readonly Path[];
}

/** What to store after a save, and what to do next. */
export interface Review {
  fact: Fact;
  /** The sent values that the reply left out, for a later read to check. */
  checks: Check[];
  /**
   * Whether to read the record back: not at all, `later` in the background, or `first` to decide if the save failed.
   */
  readBack: 'none' | 'later' | 'first';
}

/** The sent fields that belong in the stored record. A write-only field, such as a password, is sent but not stored. */
function storedFields({ entity }: Target, reply: Fields, { record, changes }: Sent): Fields {
  const isWholeRecord =
    record &&
    hasRecordFields(reply, entity) &&
    Object.keys(record).every((name) => Object.hasOwn(reply, name));
  return pickBy(changes, (name) => own(record, name) !== undefined || !(isWholeRecord || looksSecret(name)));
}

/**
 * Whether a nested object in the reply lacks keys that we know of. Only a read can tell whether those keys are gone.
 */
function isCutShort(reply: Fields, known: Fields): boolean {
  const merged = merge(known, reply);
  const shown = withKnownObjects(known, reply);
  return Object.keys(reply).some((name) => !equal(merged[name], shown[name]));
}

/** Reviews the reply to a save of `target`'s record. */
export function review(target: Target, reply: SaveReply, sent: Sent): Review {
  const { entity, id } = target;
  const { record, changes, checks, carried = [], secrets } = sent;
  const shown = reply.value;
  const outcomes = checks.map((check) => classify(entity, check, shown));
  const stored = storedFields(target, shown, sent);
  const presumed = checks.filter(
    (check) => !showsPath(shown, check) && own(stored, check.path[0] ?? '') !== undefined,
  );
  const isMissing = (path: Path): boolean => shownAt(shown, path) === undefined;

  // The reply may be the record from before the write. A create has no such record.
  const mayBeOld =
    outcomes.includes('ignored') ||
    (record !== undefined && outcomes.includes('normalised')) ||
    isCutShort(shown, { ...record, ...stored });
  const leavesOut =
    reply.kind !== 'json' ||
    outcomes.includes('unseen') ||
    presumed.length > 0 ||
    secrets.some((path) => shownAt(record, path) !== undefined && isMissing(path));
  const lacksLock = lockOf(entity).isOutdatedAfter(reply, record ?? {}, leavesOut);

  // Where a record has ids, it has ids again after a save that sent objects to change the records behind them.
  const hasIds = (name: string): boolean => [own(record, name) ?? []].flat().some((row) => !isObject(row));
  const unanswered = pickBy(
    stored,
    (name) => isMissing([name]) || !hasIds(name) || [shown[name]].flat().some(isObject),
  );
  const withId = id !== undefined && own(record, entity.idField) === undefined && { [entity.idField]: id };
  const fact: Fact = {
    record: incomingRecord(target, {
      ...reply,
      value: { ...withId, ...merge(replaceMarks(FILE, unanswered), shown) },
    }),
    source: {
      kind: 'write',
      sent: Object.keys(changes),
      presumed: [...carried.filter(isMissing), ...presumed.map(({ path }) => path)],
      isUnclear: mayBeOld || lacksLock || secrets.length > 0,
    },
  };
  const open = presumed.filter(({ path }) => isChecked(entity, path));
  if (reply.kind === 'text' || outcomes.includes('ignored')) return { fact, checks: open, readBack: 'first' };
  return { fact, checks: open, readBack: mayBeOld || leavesOut ? 'later' : 'none' };
}
