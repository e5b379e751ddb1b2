// The one rule for older data: it fills gaps, and replaces nothing that the slice has.
import { parseKey } from '../../entities/keys';
import { hasKeys, mapValues } from '../../helpers/objects';
import { layOver } from '../../merging/edits';
import { sliceOf, tablesOf } from '../backends';
import { afterRemoval, rowKeysOf } from '../paging';
import { loadUnder, recordUnder } from '../records/older';
import { isLoadedAlone, isMissing, isOutlived } from '../selectors';
import type { Backend, Slice, StoredList, StoredRecord } from '../slice';
import { find, scan } from '../table';
import { type Transaction, begin, put } from '../transaction';
import { changeDraft, draftOf } from './drafts';
import { followRecord, isWhole, lengthen } from './following';

function putRecord(tx: Transaction, older: StoredRecord): void {
  const { key } = older;
  const live = find(tx.slice.records, key);
  if (isOutlived(tx.slice, key) || (live && (!older.value || isLoadedAlone(live)))) return;
  put(tx, 'records', key, live ? recordUnder(older, live) : older);
  if (older.value) followRecord(tx, key, live);
}

/** Puts a list in without its deleted rows. A list that lacks other rows is left out. */
function putList(tx: Transaction, older: StoredList): void {
  const { key, paging } = older;
  const live = find(tx.slice.lists, key);
  const absent = rowKeysOf(older).filter((row) => !find(tx.slice.records, row)?.value);
  if (!paging || live?.paging || !absent.every((row) => isOutlived(tx.slice, row))) return;
  const rest = afterRemoval(paging, parseKey(key).collection, new Set(absent));
  put(tx, 'lists', key, { ...loadUnder(older, live), paging: rest });
}

/** Puts older tables under the slice's own. Their writes are left out, since nothing will answer them. */
export function putUnder(tx: Transaction, { records, lists, aliases, drafts }: Backend): void {
  for (const record of scan(records)) putRecord(tx, record);
  for (const list of scan(lists)) putList(tx, list);
  for (const alias of scan(aliases)) {
    // What has been typed under the alias itself would be out of reach.
    const isFree = isMissing(tx.slice, alias.key) && !find(tx.slice.drafts, alias.key);
    if (isFree && find(tx.slice.records, alias.to)) put(tx, 'aliases', alias.key, alias);
  }
  for (const older of scan(drafts)) {
    const live = draftOf(tx, older.key);
    const version = older.version ?? live.version;
    const record = find(tx.slice.records, older.key);
    const edits = older.edits.map((edit) => (isWhole(record) ? lengthen(edit, record?.value ?? {}) : edit));
    changeDraft(tx, older.key, { ...older, ...live, edits: layOver(edits, live.edits), version });
  }
}

/** Follows a stored slice that has been put in place of `live`, which the app had built up by then. */
export function restored(tx: Transaction, live: Slice): void {
  const stored = tx.slice;
  const join = (older: Backend, baseUrl?: string): Backend => {
    const joined = begin(sliceOf(live, baseUrl));
    putUnder(joined, older);
    return tablesOf(joined.slice);
  };
  const aside = { ...live.aside, ...mapValues(stored.aside ?? {}, join) };
  const session = { ...stored.session, hasStarted: true } as const;
  tx.slice = { ...stored, ...join(stored), session, ...(hasKeys(aside) && { aside }) };
}
