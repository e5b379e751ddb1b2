// How the server's records and lists enter and leave the slice.
import { collectionOf, parseKey, recordKey } from '../entities/keys';
import { rebase } from '../paths/edits';
import { share } from '../paths/json';
import type { Arrival, Joining, Loaded, Payloads } from './actions';
import { changeDraft } from './drafts';
import type { Loadable, Paging, StoredList } from './slice';
import { find, scan } from './table';
import { type Transaction, patched, put } from './transaction';

/** Stores a record. A short row is merged, so that it does not erase what a full load brought. */
export function arrive(tx: Transaction, arrival: Arrival): void {
  const { key, loadedAt } = arrival;
  const former = find(tx.slice.records, key);
  if (former) {
    const whole = loadedAt !== undefined;
    const value = share(former.value, whole ? arrival.value : { ...former.value, ...arrival.value });
    const settled = (whole || !former.value) && { failure: undefined, deleted: undefined, etag: undefined };
    put(tx, 'records', key, patched(former, { ...settled, ...arrival, value }));
  } else put(tx, 'records', key, arrival);

  const draft = find(tx.slice.drafts, key);
  if (!draft) return;
  // What was typed before the record was known is no conflict with it.
  const edits = draft.edits.map((edit) =>
    former?.value || 'base' in edit ? edit : rebase(edit, arrival.value),
  );
  changeDraft(tx, key, { edits });
}

function changeLoadable(tx: Transaction, key: string, fields: Partial<Loadable & StoredList>): void {
  const name = parseKey(key).mark === '?' ? 'lists' : 'records';
  put(tx, name, key, patched(find<Loadable>(tx.slice[name], key) ?? { key }, fields));
}

function changePaging(
  tx: Transaction,
  collection: string,
  change: (paging: Paging, key: string) => Partial<Paging>,
): void {
  for (const { key, paging } of scan(tx.slice.lists, `${collection}?`)) {
    if (paging) changeLoadable(tx, key, { paging: patched(paging, change(paging, key)) });
  }
}

/** Stores what a load has brought. */
export function loaded(tx: Transaction, { key, records, paging, loadedAt }: Loaded): void {
  for (const arrival of records) arrive(tx, arrival);
  if (paging) changeLoadable(tx, key, { paging, loadedAt, failure: undefined });
}

/** Stores `initialData` under whatever the store knows already, which is newer. */
export function seeded(tx: Transaction, seeds: readonly Loaded[]): void {
  for (const seed of seeds) {
    if (find(tx.slice.lists, seed.key)?.paging) continue;
    const gone = new Set<string>();
    const records = seed.records.flatMap((arrival) => {
      const known = find(tx.slice.records, arrival.key);
      if (known?.deleted) gone.add(known.key);
      return known?.deleted || known?.loadedAt !== undefined
        ? []
        : { ...arrival, value: { ...arrival.value, ...known?.value } };
    });
    const paging = seed.paging && {
      ...seed.paging,
      ...without(seed.paging, parseKey(seed.key).collection, gone),
    };
    loaded(tx, { ...seed, records, paging });
  }
}

/** Notes why a load failed. */
export function loadFailed(tx: Transaction, { key, failure }: Payloads['loadFailed']): void {
  changeLoadable(tx, key, { failure });
}

/** Marks records and lists as stale. */
export function invalidated(tx: Transaction, keys: readonly string[]): void {
  for (const key of keys) changeLoadable(tx, key, { loadedAt: 0 });
}

/** Notes that a list may lack a row, until its pages are read again. */
export function shifted(tx: Transaction, key: string): void {
  const paging = find(tx.slice.lists, key)?.paging;
  if (paging) changeLoadable(tx, key, { paging: { ...paging, shifted: true }, loadedAt: 0 });
}

/** What changes in a list when a record is new: it ends an unfiltered one, and may shift a filtered one's pages. */
export function joined(
  { ids, appended, inserted, total }: Paging,
  key: string,
  { id, lists }: Joining,
): Partial<Paging> {
  if (!lists.includes(key.replace(/\?[^@]*/, '?')) || ids.some((other) => `${other}` === `${id}`)) return {};
  if (!lists.includes(key)) return { inserted: inserted + 1 };
  return {
    ids: [...ids, id],
    appended: appended + 1,
    inserted: inserted + 1,
    total: total === null ? null : total + 1,
  };
}

/** Puts a new record in its lists. */
export function join(tx: Transaction, key: string, joining: Joining): void {
  changePaging(tx, collectionOf(key), (paging, list) => joined(paging, list, joining));
}

/** What changes in a list when the records with these keys leave it. */
export function without(paging: Paging, collection: string, keys: ReadonlySet<string>): Partial<Paging> {
  if (!keys.size) return {};
  const stays = (id: Joining['id']): boolean => !keys.has(recordKey(collection, id));
  const ids = paging.ids.filter(stays);
  const count = paging.ids.length - ids.length;
  if (!count) return {};
  return {
    ids,
    appended: paging.ids.slice(paging.ids.length - paging.appended).filter(stays).length,
    removed: paging.removed + count,
    total: paging.total && Math.max(0, paging.total - count),
  };
}

/** Marks records as deleted and takes them out of every list. A deleted parent's lists end up empty. */
export function remove(tx: Transaction, keys: readonly string[]): void {
  const gone = new Set(keys);
  const collections = new Set<string>();
  for (const key of keys) {
    const { mark, collection } = parseKey(key);
    collections.add(collection);
    if (mark === ':') put(tx, 'records', key, { key, deleted: true });
  }
  for (const collection of collections) {
    changePaging(tx, collection, (paging, list) =>
      gone.has(list)
        ? { ids: [], appended: 0, next: null, total: 0, shifted: undefined }
        : without(paging, collection, gone),
    );
  }
}
