// The backends that are not on screen. Their tables wait in the slice, and their actions name them.
import { pickBy } from '../paths/objects';
import { type Backend, type Slice, emptySlice } from './slice';
import type { Transaction } from './transaction';

/** A slice's own tables. */
export function tablesOf({ records, lists, drafts, writes, aliases }: Backend): Backend {
  return { records, lists, drafts, writes, aliases };
}

/** The slice as the backend that is set aside at a `baseUrl` sees it. Without one, that is the slice itself. */
export const sliceOf = (slice: Slice, baseUrl: string | undefined): Slice =>
  baseUrl === undefined ? slice : { ...emptySlice(), ...slice.aside?.[baseUrl], session: slice.session };

/** Sets the backend on screen aside, and brings another in its place. */
export function switched(tx: Transaction, { from, to }: { from: string; to: string }): void {
  const { slice } = tx;
  const others = pickBy(slice.aside ?? {}, (baseUrl) => baseUrl !== to);
  tx.slice = { ...sliceOf(slice, to), aside: { ...others, [from]: tablesOf(slice) } };
}
