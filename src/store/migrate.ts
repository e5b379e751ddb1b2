// Brings the tables of a stored slice from an earlier format to the present one.
import { scan } from './table';
import { type Transaction, put } from './transaction';

/** Version 1 wrote `loadedAt: 0` for what was invalidated, and `etag: ''` for a reply without one. */
export function migrateVersion1(tx: Transaction): void {
  for (const name of ['records', 'lists'] as const) {
    for (const item of scan<{ key: string; loadedAt?: number }>(tx.slice[name])) {
      if (item.loadedAt === 0) put(tx, name, item.key, { ...item, isInvalidated: true });
    }
  }
  for (const { etag, ...record } of scan(tx.slice.records)) {
    if (etag === '') put(tx, 'records', record.key, record);
  }
}
