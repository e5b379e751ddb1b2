// Compares a save's reply with what was sent: what it shows is known, and the rest is only presumed.
import { incomingRecord } from '../cache/incoming';
import { isAlike } from '../conventions/alike';
import { hasRecordFields } from '../conventions/envelopes';
import { looksSecret } from '../conventions/secret-names';
import { type Check, ignoredEdit, shownAt } from '../edits/checks';
import { merge } from '../edits/shape';
import { lockOf } from '../entities/locks';
import type { Target } from '../entities/target';
import type { SaveReply } from '../http/writes';
import { type Fields, equal, own } from '../paths/json';
import { FILE, replaceMarks } from '../paths/marks';
import { pickBy } from '../paths/objects';
import type { Path } from '../paths/path';
import type { Fact } from '../store/actions';

/** A save as it went out. */
export interface Sent {
  /** The record that it rested on. A create has none. */
  record?: Fields;
  /** The top-level fields that it changed, each whole. */
  changes: Fields;
  /** One for each changed path. */
  checks: readonly Check[];
  /** What earlier writes had left presumed in those fields. It went out with them. */
  carried?: readonly Path[];
  /** Where it had secrets, of which neither `changes` nor the reply tells. */
  secrets: readonly Path[];
}

/** What a save's reply says of one sent path. */
export type Outcome =
  /** It shows the sent value, perhaps in the server's own spelling. */
  | 'saved'
  /** It shows another value, which the server may have made of the sent one. */
  | 'normalised'
  /** It does not show the path. */
  | 'unseen'
  /** It shows the value from before the save. */
  | 'ignored'
  /** The path is never compared. */
  | 'unchecked';

/** What a save's reply comes to. */
export interface Review {
  fact: Fact;
  /** The checks that a later read has to answer. */
  checks: Check[];
  /** What the next step is: nothing, a read in the background, or a read that decides whether the save has failed. */
  readBack: 'none' | 'later' | 'first';
}

/** Whether a reply shows a sent path. A key that was removed counts as shown if its top-level field is. */
const shows = (reply: Fields, { path, value }: Check): boolean =>
  shownAt(reply, value === undefined ? path.slice(0, 1) : path) !== undefined;

/** Whether a path is compared with what the server shows. */
export const isChecked = ({ path }: Check): boolean => !looksSecret(path.join());

function classify(check: Check, reply: Fields): Outcome {
  if (!isChecked(check)) return 'unchecked';
  if (!shows(reply, check)) return 'unseen';
  if (ignoredEdit(check, reply)) return 'ignored';
  const shown = shownAt(reply, check.path);
  // Some servers answer with the record from before the write, whose value may be alike by chance.
  const isFormer = !equal(check.value, shown) && check.former.some((each) => equal(each, shown));
  return isAlike(check.value, shown) && !isFormer ? 'saved' : 'normalised';
}

/** The sent fields that belong in the stored record. A field that no reply shows, such as a password, only goes out. */
function storedFields({ entity }: Target, reply: Fields, { record, changes }: Sent): Fields {
  const isWholeRecord =
    record &&
    hasRecordFields(reply, entity) &&
    Object.keys(record).every((name) => Object.hasOwn(reply, name));
  return pickBy(changes, (name) => own(record, name) !== undefined || !(isWholeRecord || looksSecret(name)));
}

/** Whether a reply has less of a nested object than we know of. Only a read can tell whether the rest is gone. */
function isCutShort(reply: Fields, known: Fields): boolean {
  const merged = merge(known, reply);
  return Object.keys(reply).some((name) => !equal(merged[name], reply[name]));
}

/** Reviews the reply to a save of `target`'s record. */
export function review(target: Target, reply: SaveReply, sent: Sent): Review {
  const { entity, id } = target;
  const { record, changes, checks, carried = [], secrets } = sent;
  const shown = reply.value;
  const outcomes = checks.map((check) => classify(check, shown));
  const stored = storedFields(target, shown, sent);
  const presumed = checks.filter(
    (check) => !shows(shown, check) && own(stored, check.path[0] ?? '') !== undefined,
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

  const withId = id !== undefined && own(record, entity.idField) === undefined && { [entity.idField]: id };
  const fact: Fact = {
    record: incomingRecord(target, {
      ...reply,
      value: { ...withId, ...merge(replaceMarks(FILE, stored), shown) },
    }),
    source: {
      kind: 'write',
      sent: Object.keys(changes),
      presumed: [...carried.filter(isMissing), ...presumed.map(({ path }) => path)],
      isUnclear: mayBeOld || lacksLock || secrets.length > 0,
    },
  };
  const open = presumed.filter(isChecked);
  if (reply.kind === 'text' || outcomes.includes('ignored')) return { fact, checks: open, readBack: 'first' };
  return { fact, checks: open, readBack: mayBeOld || leavesOut ? 'later' : 'none' };
}
