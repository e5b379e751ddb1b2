// The backends that are not on screen. Their tables are kept in `slice.aside`, and their actions carry `meta.aside`.
import { pickBy } from '../helpers/objects';
import { type Backend, type Slice, emptySlice } from './slice';
import type { Transaction } from './transaction';

/** A slice's top-level tables. */
export function tablesOf({ records, lists, drafts, writes, aliases }: Backend): Backend {
  return { records, lists, drafts, writes, aliases };
}

/** A slice with the tables of the backend that is set aside under `baseUrl`. Without a `baseUrl`, the slice itself. */
export const sliceOf = (slice: Slice, baseUrl: string | undefined): Slice =>
  baseUrl === undefined ? slice : { ...emptySlice(), ...slice.aside?.[baseUrl], session: slice.session };

/** Sets the backend on screen aside, and brings another in its place. */
export function switched(tx: Transaction, { from, to }: { from: string; to: string }): void {
  const { slice } = tx;
  const others = pickBy(slice.aside ?? {}, (baseUrl) => baseUrl !== to);
  tx.slice = { ...sliceOf(slice, to), aside: { ...others, [from]: tablesOf(slice) } };
}
