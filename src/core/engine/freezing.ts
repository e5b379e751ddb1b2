// Freezes server data in development, since Redux Toolkit's checks walk all state that is not deeply frozen.
import type { Store } from 'redux';
import { isContainer } from '../json/json';
import type { Action } from '../slice/actions';
import type { Slice } from '../slice/slice';

/** Whether each store's middleware looks through the actions, as those checks do. */
const isChecked = new WeakMap<Store, boolean>();

function freeze(value: unknown): void {
  if (!isContainer(value) || Object.isFrozen(value)) return;
  for (const item of Object.values(value)) freeze(item);
  Object.freeze(value);
}

/**
 * Workaround: a store cannot be asked which middleware it has. So its first action gets a getter, which tells us
 * whether anything looks through the actions. This happens only in development.
 */
function withProbe(store: Store, action: Action): Action {
  const meta = {
    ...action.meta,
    get isChecked(): boolean {
      isChecked.set(store, true);
      return true;
    },
  };
  isChecked.set(store, false);
  return { ...action, meta };
}

/**
 * Dispatches, and freezes the server's data if the store has Redux Toolkit's checks, which forbid mutation anyway.
 * Other stores are not frozen, since an app that sorts a record's array in place must keep working.
 */
export function dispatchAndFreeze(engine: { store: Store; slice: Slice }, action: Action): void {
  const { store } = engine;
  store.dispatch(isChecked.has(store) ? action : withProbe(store, action));
  if (!isChecked.get(store)) return;
  // Freeze chunks, not tables: the checks would walk a whole frozen table again whenever one of its chunks is new.
  const { records, lists } = engine.slice;
  for (const chunk of [...records, ...lists]) freeze(chunk);
}
