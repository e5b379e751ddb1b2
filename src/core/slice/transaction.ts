// Lets one action change the slice step by step, without mutating the previous state.
import { type Fields, equal } from '../json/json';
import type { Payloads } from './actions';
import type { Slice, Tables } from './slice';
import { type Table, withItem } from './table';

/** The slice as an action has changed it so far. */
export interface Transaction {
  slice: Slice;
  /** The slice that the action was given. */
  readonly before: Slice;
  copies: Set<unknown>;
}

/** Starts to change a slice. */
export const begin = (slice: Slice): Transaction => ({ slice, before: slice, copies: new Set() });

/** Stores an item, or removes the key. */
export function put<Name extends keyof Tables>(
  tx: Transaction,
  name: Name,
  key: string,
  item?: Tables[Name],
): void {
  const former = tx.slice[name] as Table<Tables[Name]>;
  const table = withItem(former, key, item, tx.copies);
  if (table !== former) tx.slice = { ...tx.slice, [name]: table };
}

/** A copy of `item` with some fields changed; `undefined` removes a field. Returns `item` itself if nothing changes. */
export function patched<T extends object>(item: T, fields: Partial<T>): T {
  let isSame = true;
  for (const name in fields) isSame &&= equal(item[name], fields[name]);
  if (isSame) return item;
  const next: Fields = {};
  const merged: Fields = { ...item, ...fields };
  for (const name in merged) if (merged[name] !== undefined) next[name] = merged[name];
  return next as T;
}

/** A function for each action, which makes that action's changes. */
export type Handlers = { [Name in keyof Payloads]: (tx: Transaction, payload: Payloads[Name]) => void };
