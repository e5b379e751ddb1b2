// Brings the tables of a stored slice from an earlier format to the present one.
import { shapeOf } from '../../edits/shape';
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
 * Version 1 kept a record's one load in the record itself, and `etag: ''` for a reply without one. It did not know
 * where a key came from, so the next single load clears whichever it lacks, as it did then. A schema's errors were
 * a draft's refusal.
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
