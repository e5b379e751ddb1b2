// What each source of a record may add, change and clear. A short view never damages a long one.
import { fieldShownFor } from '../conventions/foreign-keys';
import { type Shape, merge, shapeOf } from '../edits/shape';
import { queryOf } from '../entities/keys';
import { type Fields, equal, own } from '../paths/json';
import { hasKeys, mapValues, pickBy } from '../paths/objects';
import { type Path, getIn, touches } from '../paths/path';
import type { Fact, IncomingRecord, Source } from './actions';
import type { RecordLoad, StoredRecord } from './slice';
import { patched } from './transaction';

type SourceOf<Kind> = Extract<Source, { kind: Kind }>;
type Change = Partial<StoredRecord>;

const orNothing = (paths: readonly Path[]): readonly Path[] | undefined => (paths.length ? paths : undefined);

const shapeWith = (names: readonly string[]): Shape => Object.fromEntries(names.map((name) => [name, {}]));

/** A record's single loads, each with some fields changed. */
export const changeLoads = ({ loads }: StoredRecord, fields: RecordLoad): StoredRecord['loads'] =>
  loads && mapValues(loads, (load) => patched(load, fields));

/** A value that something other than this single load has brought. */
const overtaking = (former: StoredRecord, value: Fields): Change =>
  equal(former.value, value) ? {} : { value, loads: changeLoads(former, { isOvertaken: true }) };

/** It clears whatever it lacks, except what only lists or other queries have brought. */
function afterLoad(former: StoredRecord, record: IncomingRecord, { view }: SourceOf<'load'>): Change {
  const { value, etag, spelling } = record;
  const { [view]: load = {}, ...others } = former.loads ?? {};
  const isOthers = (name: string): boolean => Object.values(others).some(({ shape }) => own(shape, name));
  const told = pickBy(former.told ?? {}, (name) => !isOthers(name));
  const change = overtaking(former, merge(former.value, value, shapeOf(load.shape, told)));
  // Only the fields are remembered for good. A JSON column may have new keys each time.
  const shape = shapeOf(shapeWith(Object.keys(load.shape ?? {})), value);
  const isPlain = queryOf(view) === '';
  return {
    ...change,
    loads: { ...(change.loads ?? former.loads), [view]: patched(load, { shape, isOvertaken: undefined }) },
    // Another query's reply has another tag.
    ...(isPlain && { etag }),
    ...(!hasKeys(others) && { spelling }),
    told: undefined,
    presumed: undefined,
  };
}

/** It clears only what its list has brought before. */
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

/** It clears nothing, and ends no presumption: it may have been sent before our write. */
const afterPush = (former: StoredRecord, { value, etag }: IncomingRecord): Change => ({
  ...overtaking(former, merge(former.value, value)),
  etag: etag ?? former.etag,
  told: shapeOf(former.told, value),
});

/** It replaces the fields that were sent, and merges the others. */
function afterWrite(
  former: StoredRecord,
  { value, etag }: IncomingRecord,
  source: SourceOf<'write'>,
): Change {
  const { sent, presumed, isUnclear } = source;
  const unsent = pickBy(former.value ?? {}, (name) => !sent.includes(name));
  // Many servers take `assignee_id`, and show `assignee` only while there is one.
  const named = sent.map(fieldShownFor);
  return {
    value: { ...former.value, ...merge(unsent, value) },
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

/** A record once the store has heard a fact about it. */
export function afterFact(stored: StoredRecord | undefined, fact: Fact): StoredRecord {
  const { key, parent, spelling } = fact.record;
  // That it was deleted, or could not be loaded, holds no longer.
  const former = stored?.value ? stored : { key };
  // An entry may name the parent that a record has left. Only a list's row says where it is now.
  const known = former.parent === undefined ? { parent } : {};
  const spelt = spelling && { spelling: { ...former.spelling, ...spelling } };
  return patched(former, { ...known, ...spelt, ...changeBy(former, fact) });
}
