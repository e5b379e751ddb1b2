// The ways in which a plugin may change the data. Each follows the rule that the core has for data of its kind.
import { changeSlice } from '../engine/change-slice';
import { hooksOf } from '../engine/hooks';
import { loadsOf } from '../engine/load-queues';
import { restoredKeys } from '../engine/origins';
import type { Host } from '../engine/types/host';
import type { Id } from '../entities/keys';
import type { Target } from '../entities/target';
import { hasKeys, mapValues, pickBy } from '../helpers/objects';
import type { Cause } from '../http/connection';
import type { RecordReply } from '../http/records';
import { setRealId } from '../ids/temporary';
import { invalidate, invalidateKeys } from '../loads/invalidate';
import { storePushed } from '../loads/pushes';
import { refetchAround, refetchEntity, refetchFiltered } from '../loads/refetch';
import { evict } from '../loads/removal';
import type { Edit } from '../merging/edits';
import { storeFact } from '../ordering/facts';
import { action } from '../slice/actions';
import { rowKeysOf } from '../slice/paging';
import { incomingRecord } from '../slice/records/incoming';
import type { OlderData } from '../slice/records/older';
import { changeLoads } from '../slice/records/sources';
import { changeDraft } from '../slice/reducers/drafts';
import { putUnder } from '../slice/reducers/older';
import { editsOf } from '../slice/selectors';
import { type Loadable, type StoredRecord, emptySlice } from '../slice/slice';
import { find, scan } from '../slice/table';
import { begin, patched, put } from '../slice/transaction';
import { engineBehind } from './host';
import { markRestored } from './restored';

/** Puts data under whatever the store has. */
export function putOlder(host: Host, older: OlderData): void {
  const tables = begin(emptySlice());
  for (const name of ['records', 'lists', 'aliases', 'drafts'] as const)
    for (const item of older[name] ?? []) put(tables, name, item.key, item);
  changeSlice(engineBehind(host), (tx) => putUnder(tx, tables.slice));
}

/** Like {@link putOlder}, for data from storage. It is loaded again, and nothing is sent on top of it until then. */
export function putStored(host: Host, { records = [], lists = [], aliases = [] }: OlderData): void {
  markRestored(engineBehind(host), [...records, ...lists, ...aliases]);
  const stale = { isInvalidated: true, isOvertaken: true } as const;
  putOlder(host, {
    records: records.map((record) => patched(record, { loads: changeLoads(record, stale) })),
    lists: lists.map((list) => ({ ...list, isInvalidated: true })),
    aliases,
  });
}

const failureIn = ({ failure, code }: Loadable): Loadable => ({ failure, ...(code && { code }) });

/** Takes out again all that has come from storage, and that no load has confirmed. */
export function dropStored(host: Host): void {
  const engine = engineBehind(host);
  const restored = restoredKeys(engine);
  const listed = new Set(
    scan(engine.slice.lists).flatMap((list) => (restored.has(list.key) ? [] : rowKeysOf(list))),
  );
  const keys = [...restored.keys()].filter((key) => !listed.has(key));
  for (const key of keys) restored.delete(key);
  changeSlice(engine, (tx) => {
    for (const key of keys) {
      // A load may have failed meanwhile, and that still holds.
      const [list, record] = [find(tx.slice.lists, key), find(tx.slice.records, key)];
      const failed = pickBy(record?.loads ?? {}, (view) => record?.loads?.[view]?.failure);
      put(tx, 'lists', key, list?.failure && { key, ...failureIn(list) });
      put(tx, 'records', key, hasKeys(failed) ? { key, loads: mapValues(failed, failureIn) } : undefined);
      put(tx, 'aliases', key);
    }
  });
}

/** Stores news of a record as a push. Only a record that `isNew` joins its lists. */
export function putPushed(
  host: Host,
  target: Target,
  record: RecordReply,
  cause: Cause,
  isNew: boolean,
): void {
  const engine = engineBehind(host);
  if (isNew || find(engine.slice.records, target.key)?.value) storePushed(engine, target, record, cause);
  // Nothing shows the record, but a load that is under way may bring an older copy of it.
  else if (loadsOf(engine).size)
    storeFact(engine, target, {
      record: incomingRecord(target, { value: record.value }),
      source: { kind: 'push' },
    });
}

/** Removes a record that someone else has deleted, with its descendants. Their drafts stay. */
export const removeRecord = (host: Host, target: Target, cause: Cause): void =>
  evict(engineBehind(host), target, cause);

/** Refreshes what another tab's write may have changed besides its record, which was stored as `before`. */
export function followOtherTab(host: Host, target: Target, before: StoredRecord | undefined): void {
  const engine = engineBehind(host);
  const cause: Cause = { reason: 'after-write', by: 'other-tab' };
  const after = find(engine.slice.records, target.key) ?? {};
  refetchFiltered(engine, target, cause);
  for (const hooks of hooksOf(engine)) hooks.afterWrite?.({ target, send: undefined, cause, before, after });
}

/** What has become stale. */
interface Stale {
  keys?: readonly string[];
  /** A record, and the lists that may hold it. */
  around?: Target;
  /** All lists of this target's entity. */
  entityOf?: Target;
  /** What `client.invalidate` would select with this target. */
  matching?: Target;
}

/** Marks data as stale, and reloads what is on screen. */
export function markStale(host: Host, stale: Stale | 'all', cause: Cause = { reason: 'invalidate' }): void {
  const engine = engineBehind(host);
  if (stale === 'all') return void invalidate(engine, undefined, cause);
  const { keys = [], around, entityOf, matching } = stale;
  void invalidateKeys(engine, around ? [...keys, around.key] : keys, cause);
  if (around) refetchAround(engine, around, cause);
  if (matching) void invalidate(engine, matching, cause);
  if (entityOf) refetchEntity(engine, entityOf, cause);
}

/** Takes out of a draft the edits that pass a test. */
export function dropEdits(host: Host, key: string, test: (edit: Edit) => boolean): void {
  changeSlice(engineBehind(host), (tx) =>
    changeDraft(tx, key, { edits: editsOf(tx.slice, key).filter((edit) => !test(edit)) }),
  );
}

/** Notes the real id of a row that another page has created. */
export const learnRealId = (host: Host, temporary: Id, id: Id): void =>
  setRealId(engineBehind(host), temporary, id);

/** Empties the store, as `client.reset()` does. */
export const resetStore = (host: Host): void => void engineBehind(host).store.dispatch(action('reset', null));
