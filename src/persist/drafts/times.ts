// Writes drafts to IndexedDB, and notes for each tab when it last did. A draft that has ended leaves no row, so only that
// time can show that a journal's row is older.
import type { PersistContext } from '../context';
import { WEEK } from '../options';
import type { DiskTransaction } from '../storage/disk';
import { type DraftRow, keysIn } from '../storage/format';
import { tabsWithJournal } from '../storage/journal';

const PREFIX = 'drafts:';

/** The time of a tab's latest draft in IndexedDB. */
export const writtenAtIn = async (
  tx: DiskTransaction<IDBTransactionMode>,
  space: string,
  tab: string,
): Promise<number> => Number(await tx.objectStore('meta').get([space, PREFIX + tab])) || 0;

/** Stores or deletes some of a tab's drafts. */
export async function putDrafts(
  tx: DiskTransaction,
  space: string,
  tab: string,
  rows: readonly [key: string, row: DraftRow][],
): Promise<true> {
  const drafts = tx.objectStore('drafts');
  const writtenAt = rows.reduce(
    (latest, [, { at }]) => Math.max(latest, at),
    await writtenAtIn(tx, space, tab),
  );
  await Promise.all([
    tx.objectStore('meta').put(writtenAt, [space, PREFIX + tab]),
    ...rows.map(async ([key, row]) =>
      row.json ? drafts.put(row, [space, key, tab]) : drafts.delete([space, key, tab]),
    ),
  ]);
  return true;
}

/** Forgets the times of the tabs that have long been without a journal. */
export async function sweepTimes({ storage }: PersistContext): Promise<void> {
  const withJournal = tabsWithJournal(storage.name);
  await storage.write([], async (tx) => {
    const meta = tx.objectStore('meta');
    for (const key of await meta.getAllKeys(keysIn(storage.name, PREFIX))) {
      const isOld = Date.now() - Number(await meta.get(key)) > WEEK;
      if (isOld && !withJournal.includes(key[1].slice(PREFIX.length))) await meta.delete(key);
    }
  });
}
