// The slice's reducer: one handler for each action.
import type { Action, Payloads } from './actions';
import { sliceOf, switched, tablesOf } from './backends';
import { DRAFT_OUTCOMES } from './reducers/draft-outcomes';
import {
  draftChecked,
  draftRefused,
  draftReset,
  edited,
  failureDropped,
  secretsDropped,
} from './reducers/drafts';
import { idChanged } from './reducers/ids';
import { insertInLists, shifted } from './reducers/lists';
import { initialDataAdded, invalidated, loadFailed, loaded } from './reducers/loads';
import { restored } from './reducers/older';
import { moved, revived, storeRecord } from './reducers/records';
import { deleted, writeConfirmed, writeFailed, writeRevised, writeStarted } from './reducers/writes';
import { type Slice, TABLES, emptySlice } from './slice';
import { liveSlice } from './stored/open';
import { scan } from './table';
import { type Handlers, begin, put } from './transaction';

const HANDLERS: Handlers = {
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
  switched,
  received(tx, { fact, insertion }) {
    storeRecord(tx, fact);
    if (insertion) insertInLists(tx, fact.record.key, insertion);
  },
  collected(tx, keys) {
    for (const key of keys) for (const name of TABLES) put(tx, name, key);
    const collected = new Set(keys);
    for (const { key, to } of scan(tx.slice.aliases)) if (collected.has(to)) put(tx, 'aliases', key);
  },
  itemsPut(tx, items) {
    for (const item of items) put(tx, ...item);
  },
  reset(tx) {
    tx.slice = emptySlice();
  },
};

/** The slice after an action. */
export function reduce(state: unknown, action: { type: string }): Slice {
  const slice = liveSlice(state);
  // Redux 4 allows a type that is no string.
  const [prefix, name = ''] = String(action.type).split('/');
  if (prefix !== 'reflorp' || !Object.hasOwn(HANDLERS, name)) return slice;
  const { payload, meta: { aside, isFirst } = {} } = action as Action;
  const whole: Slice = isFirst ? { ...slice, session: { ...slice.session, hasStarted: true } } : slice;
  const tx = begin(sliceOf(whole, aside));
  for (const handlers of [HANDLERS, DRAFT_OUTCOMES]) handlers[name as keyof Payloads]?.(tx, payload as never);
  return aside === undefined
    ? tx.slice
    : { ...whole, aside: { ...whole.aside, [aside]: tablesOf(tx.slice) } };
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
