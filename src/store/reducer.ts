// The slice's reducer: one handler for each action.
import { own } from '../paths/json';
import type { Action, Payloads } from './actions';
import { idChanged } from './aliases';
import { draftChecked, draftRefused, draftReset, edited, failureDropped, secretsDropped } from './drafts';
import { open, restored } from './stored/open';
import { initialDataAdded, invalidated, loadFailed, loaded } from './loads';
import { insertInLists, shifted } from './lists';
import { moved, revived, storeRecord } from './records';
import { type Slice, TABLES, emptySlice, isLive } from './slice';
import { scan } from './table';
import { type Transaction, put } from './transaction';
import { deleted, writeConfirmed, writeFailed, writeRevised, writeStarted } from './writes';

const HANDLERS: { [Name in keyof Payloads]: (tx: Transaction, payload: Payloads[Name]) => void } = {
  loaded,
  loadFailed,
  initialDataAdded,
  invalidated,
  shifted,
  edited,
  draftReset,
  draftRefused,
  draftChecked,
  failureDropped,
  secretsDropped,
  idChanged,
  writeStarted,
  writeRevised,
  writeConfirmed,
  writeFailed,
  deleted,
  restored,
  moved,
  revived,
  received(tx, { fact, insertion }) {
    storeRecord(tx, fact);
    if (insertion) insertInLists(tx, fact.record.key, insertion);
  },
  collected(tx, keys) {
    for (const key of keys) for (const name of TABLES) put(tx, name, key);
    const collected = new Set(keys);
    for (const { key, to } of scan(tx.slice.aliases)) if (collected.has(to)) put(tx, 'aliases', key);
  },
  reset(tx) {
    tx.slice = emptySlice();
  },
};

/** The slice after an action. */
export function reduce(state: unknown, action: { type: string }): Slice {
  const slice = isLive(state) ? state : open(state);
  // Redux 4 allows a type that is no string.
  const [prefix, name = ''] = String(action.type).split('/');
  const handler =
    prefix === 'reflorp' && (own(HANDLERS, name) as (tx: Transaction, payload: unknown) => void);
  if (!handler) return slice;
  const tx: Transaction = { slice, copies: new Set() };
  handler(tx, (action as Action).payload);
  return tx.slice;
}

/** The slice as apps see it: plain JSON, to be stored and restored whole. The rest of its shape is private. */
export interface ReflorpState {
  readonly version: number;
}

/**
 * The slice's reducer. Mount it at the key `reflorp`; it needs no middleware.
 * @example configureStore({ reducer: { reflorp: reducer } })
 */
export const reducer: (state: ReflorpState | undefined, action: { type: string }) => ReflorpState = reduce;
