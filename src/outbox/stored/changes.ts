// Notes which rows the latest transactions have changed, so that another tab need not read all rows again.
import { isArray, own } from '../../core/json/json';
import { type DiskTransaction, parseStored } from '../../persist/interface';

/** One transaction: the revision that it has found, the one that it has left, and the ids of its rows. */
interface Change {
  from: unknown;
  to: unknown;
  ids: readonly string[];
}

/** How many transactions are kept. A tab that is further behind reads all rows. */
const KEPT = 32;

const keyOfChanges = (space: string): [string, string] => [space, 'outbox changes'];

async function readChanges(tx: DiskTransaction<IDBTransactionMode>, space: string): Promise<Change[]> {
  const changes = parseStored(await tx.objectStore('meta').get(keyOfChanges(space)));
  return isArray(changes) && changes.every((change) => isArray(own(change, 'ids')))
    ? (changes as Change[])
    : [];
}

/** Adds a transaction. */
export async function noteChange(tx: DiskTransaction, space: string, change: Change): Promise<void> {
  const changes = [...(await readChanges(tx, space)), change].slice(-KEPT);
  await tx.objectStore('meta').put(JSON.stringify(changes), keyOfChanges(space));
}

/** The ids of the rows that differ between two revisions. Nothing if that is not known, as after a tab that notes none. */
export async function changedBetween(
  tx: DiskTransaction<IDBTransactionMode>,
  space: string,
  from: unknown,
  to: unknown,
): Promise<string[] | undefined> {
  const ids = new Set<string>();
  let reached = from;
  for (const change of await readChanges(tx, space)) {
    if (change.from !== reached) continue;
    for (const id of change.ids) ids.add(id);
    reached = change.to;
  }
  return reached === to ? [...ids] : undefined;
}
