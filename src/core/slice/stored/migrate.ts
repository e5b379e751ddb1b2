// Brings the tables of a stored slice from an earlier format to the present one.
import { shapeOf } from '../../merging/shape';
import { draftRefused } from '../reducers/drafts';
import type { Loadable, StoredRecord } from '../slice';
import { scan } from '../table';
import { type Transaction, patched, put } from '../transaction';

/** Version 1 wrote `loadedAt: 0` for what was invalidated. */
const freshnessOf = ({ loadedAt }: Loadable): Loadable => ({
  loadedAt,
  isInvalidated: loadedAt === 0 || undefined,
});

/**
 * Version 1 kept a record's only load state in the record itself, `etag: ''` for a reply without an ETag, and schema
 * errors in the draft's `refusal`. It did not track where a key came from, so after migration the next single load
 * clears every key that its reply lacks, as it did in version 1.
 */
export function migrateVersion1(tx: Transaction): void {
  for (const { key, refusal } of scan(tx.slice.drafts)) if (refusal) draftRefused(tx, { key, refusal });
  for (const list of scan(tx.slice.lists)) put(tx, 'lists', list.key, patched(list, freshnessOf(list)));
  for (const { loadedAt, failure, ...record } of scan<StoredRecord & Loadable>(tx.slice.records)) {
    const shape = record.value && shapeOf(record.value);
    const isLoaded = loadedAt !== undefined;
    const load = patched<Loadable>({}, { ...freshnessOf({ loadedAt }), failure, ...(isLoaded && { shape }) });
    const added = {
      loads: isLoaded || failure ? { '': load } : undefined,
      told: isLoaded ? undefined : shape,
    };
    put(tx, 'records', record.key, patched(record, { ...added, etag: record.etag || undefined }));
  }
}
