// Compares a save's reply with what was sent: what it shows is known, and the rest is only presumed.
import { isAlike } from '../conventions/alike';
import { hasRecordFields } from '../conventions/envelopes';
import { looksSecret } from '../conventions/secret-names';
import { type Check, ignoredEdit, shownAt } from '../edits/checks';
import { merge } from '../edits/shape';
import { incomingRecord } from '../engine/incoming';
import type { Target } from '../entities/target';
import type { SaveReply } from '../http/writes';
import { type Fields, equal, own } from '../paths/json';
import { FILE, replaceMarks } from '../paths/marks';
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

/** What a save's reply comes to. */
export interface Review {
  fact: Fact;
  /** Those that the reply has left open. */
  checks: Check[];
  /** Whether only a read can tell what the server has now. */
  needsReadBack: boolean;
  /** Whether the reply suggests that some of the save was ignored. */
  isDoubted: boolean;
}

function lacksNewLock({ entity }: Target, { value, etag }: SaveReply, record: Fields): boolean {
  const { lock } = entity.options;
  if (typeof lock !== 'object') return lock === 'etag' && !etag;
  return value[lock.field] === undefined || equal(value[lock.field], record[lock.field]);
}

/** Reviews the reply to a save of `target`'s record. */
export function review(
  target: Target,
  reply: SaveReply,
  { record, changes, checks, carried = [], secrets }: Sent,
): Review {
  const { entity, id } = target;
  const shown = reply.value;
  const isWhole =
    record !== undefined &&
    hasRecordFields(shown, entity) &&
    Object.keys(record).every((name) => Object.hasOwn(shown, name));
  // A field that the record has never shown, and does not in a whole reply, only goes to the server.
  const isHidden = (name: string): boolean =>
    own(record, name) === undefined && (isWhole || looksSecret(name));
  const kept = Object.fromEntries(Object.entries(changes).filter(([name]) => !isHidden(name)));
  const value = merge(replaceMarks(FILE, kept), shown);

  const visible = checks.filter(({ path }) => !looksSecret(path.join()));
  const isOpen = ({ path, value: sent }: Check): boolean =>
    shownAt(shown, sent === undefined ? path.slice(0, 1) : path) === undefined;
  const open = visible.filter(isOpen);
  const presumed = checks.filter((check) => isOpen(check) && own(kept, check.path[0] ?? '') !== undefined);
  // Some servers answer with the record from before the write, and some with less of a nested object.
  const isSurprise = ({ path, value: sent, former }: Check): boolean => {
    const answered = shownAt(shown, path);
    return (
      !isAlike(sent, answered) || (!equal(sent, answered) && former.some((each) => equal(each, answered)))
    );
  };
  const whole = merge({ ...record, ...kept }, shown);
  const isUnclear =
    (record !== undefined && visible.some((check) => !isOpen(check) && isSurprise(check))) ||
    Object.keys(shown).some((name) => !equal(whole[name], shown[name]));

  const showsSecret = secrets.some(
    (path) => shownAt(record, path) !== undefined && shownAt(shown, path) === undefined,
  );
  const needsReadBack =
    isUnclear || showsSecret || open.length > 0 || presumed.length > 0 || reply.kind !== 'json';
  const hasOldLock =
    Boolean(entity.options.lock) && (needsReadBack || lacksNewLock(target, reply, record ?? {}));
  const lacksId = id !== undefined && own(record, entity.idField) === undefined;
  return {
    fact: {
      record: incomingRecord(target, {
        ...reply,
        value: lacksId ? { [entity.idField]: id, ...value } : value,
      }),
      source: {
        kind: 'write',
        sent: Object.keys(changes),
        presumed: [
          ...carried.filter((path) => shownAt(shown, path) === undefined),
          ...presumed.map(({ path }) => path),
        ],
        isUnclear: isUnclear || hasOldLock || secrets.length > 0,
      },
    },
    checks: open.filter((check) => presumed.includes(check)),
    needsReadBack,
    isDoubted: reply.kind === 'text' || visible.some((check) => ignoredEdit(check, shown)),
  };
}
