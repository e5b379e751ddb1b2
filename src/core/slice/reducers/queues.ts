// Changes the queues in which each record's pending writes wait.
import type { Edit } from '../../merging/edits';
import { queueOf, writeOf } from '../selectors';
import type { Write } from '../slice';
import { find } from '../table';
import { type Transaction, patched, put } from '../transaction';

/** Sets a record's pending writes. */
export function setQueue(tx: Transaction, key: string, queue: readonly Write[]): void {
  put(
    tx,
    'writes',
    key,
    queue.length ? patched(find(tx.slice.writes, key) ?? { key, queue }, { queue }) : undefined,
  );
}

/** Changes each of a record's pending writes. */
export function changeWrites(tx: Transaction, key: string, change: (write: Write) => Write): void {
  setQueue(tx, key, queueOf(tx.slice, key).map(change));
}

/** Maps the edits of a record's pending updates. */
export function changeUpdates(
  tx: Transaction,
  key: string,
  change: (edits: readonly Edit[]) => Edit[],
): void {
  changeWrites(tx, key, (write) =>
    write.kind === 'update' ? { ...write, edits: change(write.edits) } : write,
  );
}

/** The keys of a write's queues. An optimistic create also waits under the key of its row. */
export const queuesOf = (key: string, write?: Write): string[] => (write?.row ? [key, write.row.key] : [key]);

/** Takes a write out of its queues, and returns it. */
export function dequeue(tx: Transaction, key: string, stamp: number): Write | undefined {
  const write = writeOf(tx.slice, key, stamp);
  for (const at of queuesOf(key, write)) {
    setQueue(
      tx,
      at,
      queueOf(tx.slice, at).filter((each) => each.stamp !== stamp),
    );
  }
  return write;
}
