// Takes the changes to stored writes while IndexedDB is full. Without it they could be neither sent nor cancelled.
import { startTimer } from '../../core/helpers/timers';
import { isArray, isObject, own } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import { readItem, writeItem } from '../../persist/interface';

/** Changed rows in `localStorage`. They lie over one revision of the disk, and mean nothing for any other. */
export interface Overflow {
  over: unknown;
  /** The names of its latest changes, the newest last. */
  changes: readonly string[];
  /** Each row's JSON by its id, or `null` for a row that has been removed. */
  rows: Record<string, string | null>;
}

/** How many ms another tab's write to `localStorage` may take to show here. */
const SPREAD_TIME = 100;

/** How many names of changes are kept. */
const KEPT = 20;

const nameOf = (space: string): string => `outbox-rows:${space}`;

/** What lies over a revision of the disk. */
export function readOverflow(space: string, revision: unknown): Overflow | undefined {
  const stored = readItem('localStorage', nameOf(space));
  const isSound = isArray(own(stored, 'changes')) && isObject(own(stored, 'rows'));
  return isSound && own(stored, 'over') === revision ? (stored as Overflow) : undefined;
}

/** Adds some rows. It gives the result, unless `localStorage` is full too. */
export function addOverflow(space: string, over: unknown, rows: Overflow['rows']): Overflow | undefined {
  const former = readOverflow(space, over);
  const changes = [...(former?.changes ?? []), uniqueText('')].slice(-KEPT);
  const overflow = { over, changes, rows: { ...former?.rows, ...rows } };
  return writeItem('localStorage', nameOf(space), overflow) ? overflow : undefined;
}

/**
 * Whether a change has stayed. `localStorage` has no transactions, so another tab may have written at the same moment.
 * If there is nothing at all, another tab has moved it into IndexedDB.
 */
export async function hasStayed(space: string, { over, changes }: Overflow): Promise<boolean> {
  await new Promise<void>((resolve) => startTimer(resolve, SPREAD_TIME));
  return readOverflow(space, over)?.changes.includes(changes.at(-1) as string) ?? true;
}

/** Removes what has been moved into IndexedDB. */
export function removeOverflow(space: string, { over }: Overflow): void {
  if (readOverflow(space, over)) writeItem('localStorage', nameOf(space));
}
