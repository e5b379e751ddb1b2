// The drafts that have not reached IndexedDB yet. A write to IndexedDB that starts as a page goes is
// usually lost, but a write to `localStorage` is not.
import { isObject, own } from '../../core/json/json';
import { type DraftRow, FORMAT, screenName } from './format';
import { namesAfter, readItem, writeItem } from './web-storage';

const prefixOf = (space: string): string => `journal:${space}:`;

/** The tabs that have a journal in a space. */
export const tabsWithJournal = (space: string): string[] => namesAfter(prefixOf(space));

/** A tab's journal, by the drafts' keys. `logout` is the space's latest logout: a journal from before that is void. */
export function readJournal(space: string, tab: string, logout: string): Map<string, DraftRow> {
  const journal = readItem('localStorage', prefixOf(space) + tab);
  const rows = own(journal, 'drafts');
  const isValid = own(journal, 'format') === FORMAT && own(journal, 'logout') === logout && isObject(rows);
  return new Map(
    isValid ? (Object.entries(rows).filter(([, row]) => isObject(row)) as [string, DraftRow][]) : [],
  );
}

/** Replaces a tab's journal, and returns whether that has worked. */
export function writeJournal(
  space: string,
  tab: string,
  logout: string,
  rows: Map<string, DraftRow>,
): boolean {
  const journal = rows.size ? { format: FORMAT, logout, drafts: Object.fromEntries(rows) } : undefined;
  const write = (): boolean => writeItem('localStorage', prefixOf(space) + tab, journal);
  if (write()) return true;
  // A screen can be loaded again, so the copies go to make room.
  for (const other of namesAfter(screenName(''))) writeItem('localStorage', screenName(other));
  return write();
}

/** Removes a tab's journal. */
export const removeJournal = (space: string, tab: string): void =>
  void writeItem('localStorage', prefixOf(space) + tab);
