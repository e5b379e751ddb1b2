// What each source of a record may add, change and clear. Partial data, such as a list's row, never removes the fields
// that only a fuller reply contains.
import { fieldShownFor } from '../../conventions/foreign-keys';
import { queryOf } from '../../entities/keys';
import { hasKeys, mapValues, pickBy } from '../../helpers/objects';
import { type Fields, equal, own } from '../../json/json';
import { touches } from '../../json/overlapping';
import { type Path, getIn } from '../../json/path';
import { type Shape, merge, shapeOf, withKnownObjects } from '../../merging/shape';
import type { Fact, IncomingRecord, Source } from '../actions';
import type { RecordLoad, StoredRecord } from '../slice';
import { patched } from '../transaction';

type SourceOf<Kind> = Extract<Source, { kind: Kind }>;
type Change = Partial<StoredRecord>;

const orNothing = (paths: readonly Path[]): readonly Path[] | undefined => (paths.length ? paths : undefined);

const shapeWith = (names: readonly string[]): Shape => Object.fromEntries(names.map((name) => [name, {}]));

/** A record's single loads, each with some fields changed. */
export const changeLoads = ({ loads }: StoredRecord, fields: RecordLoad): StoredRecord['loads'] =>
  loads && mapValues(loads, (load) => patched(load, fields));

/** Sets a new value. If it differs from the stored value, the record's single loads are marked as `isOvertaken`. */
const overtaking = (former: StoredRecord, value: Fields): Change =>
  equal(former.value, value) ? {} : { value, loads: changeLoads(former, { isOvertaken: true }) };

/** A single load clears the keys that its reply lacks, except keys that came only from lists or other queries. */
function afterLoad(former: StoredRecord, record: IncomingRecord, { view }: SourceOf<'load'>): Change {
  const { value, etag, spelling } = record;
  const { [view]: load = {}, ...others } = former.loads ?? {};
  const isOthers = (name: string): boolean => Object.values(others).some(({ shape }) => own(shape, name));
  const told = pickBy(former.told ?? {}, (name) => !isOthers(name));
  const change = overtaking(former, merge(former.value, value, shapeOf(load.shape, told)));
  // Only top-level keys are remembered from earlier replies, since a JSON column may have new inner keys each time.
  const shape = shapeOf(shapeWith(Object.keys(load.shape ?? {})), value);
  const isPlain = queryOf(view) === '';
  return {
    ...change,
    loads: { ...(change.loads ?? former.loads), [view]: patched(load, { shape, isOvertaken: undefined }) },
    // A reply to a request with a query has a different ETag, so only the plain load's ETag is kept.
    ...(isPlain && { etag }),
    ...(!hasKeys(others) && { spelling }),
    told: undefined,
    presumed: undefined,
  };
}

/** A list's row clears a missing key only if the same list has returned that key before. */
function afterRow(
  former: StoredRecord,
  { value, parent }: IncomingRecord,
  { shape }: SourceOf<'row'>,
): Change {
  const isShown = (path: Path): boolean =>
    getIn(value, path) !== undefined || getIn(shape, path) !== undefined;
  return {
    ...overtaking(former, merge(former.value, value, shape)),
    parent: parent ?? former.parent,
    presumed: former.presumed && orNothing(former.presumed.filter((path) => !isShown(path))),
  };
}

/** A push clears no key. It also leaves `presumed` as it is, since the push may have been sent before our write. */
const afterPush = (former: StoredRecord, { value, etag }: IncomingRecord): Change => ({
  ...overtaking(former, merge(former.value, value)),
  etag: etag ?? former.etag,
  told: shapeOf(former.told, value),
});

/** A write replaces the fields that were sent, and merges the other fields of its reply. */
function afterWrite(
  former: StoredRecord,
  { value, etag }: IncomingRecord,
  source: SourceOf<'write'>,
): Change {
  const { sent, presumed, isUnclear } = source;
  const unsent = pickBy(former.value ?? {}, (name) => !sent.includes(name));
  // Many servers accept `assignee_id` and omit `assignee` once it is empty, so the next load may clear that key too.
  const named = sent.map(fieldShownFor);
  return {
    value: { ...former.value, ...merge(unsent, withKnownObjects(former.value, value)) },
    loads: isUnclear ? changeLoads(former, { isOvertaken: true }) : former.loads,
    etag,
    told: shapeOf(former.told, value, shapeWith(named)),
    presumed: orNothing([...(former.presumed ?? []).filter((path) => !touches(presumed, path)), ...presumed]),
  };
}

function changeBy(former: StoredRecord, { record, source }: Fact): Change {
  if (source.kind === 'load') return afterLoad(former, record, source);
  if (source.kind === 'row') return afterRow(former, record, source);
  return source.kind === 'push' ? afterPush(former, record) : afterWrite(former, record, source);
}

/** The stored record after new data has been applied by the rules of the data's source. */
export function afterFact(stored: StoredRecord | undefined, fact: Fact): StoredRecord {
  const { key, parent, spelling } = fact.record;
  // New data ends a record's deleted or failed state, so a record without a value starts afresh.
  const former = stored?.value ? stored : { key };
  // An entry may still name a parent that the record has left, so only a list's row may replace a known parent.
  const known = former.parent === undefined ? { parent } : {};
  const spelt = spelling && { spelling: { ...former.spelling, ...spelling } };
  return patched(former, { ...known, ...spelt, ...changeBy(former, fact) });
}
