// Runs the reducer's functions outside the reducer, for the changes that only `Hydrate` or a plugin makes.
// Other apps then do not bundle them.
import type { Payloads } from '../slice/actions';
import { TABLES, type Tables } from '../slice/slice';
import { changedKeys, find } from '../slice/table';
import { type Transaction, begin } from '../slice/transaction';
import { type Engine, dispatch, keepForHydration } from './engine';

/** Changes the slice with the reducer's own functions, in one action. */
export function changeSlice(engine: Engine, change: (tx: Transaction) => void): void {
  const tx = begin(engine.slice);
  change(tx);
  const items = TABLES.flatMap((name) =>
    changedKeys(tx.before[name], tx.slice[name]).map((key): Payloads['itemsPut'][number] => {
      const item = find<Tables[typeof name]>(tx.slice[name], key);
      return item ? [name, key, item] : [name, key];
    }),
  );
  if (!items.length) return;
  // A page that has yet to hydrate must first show what the server has rendered.
  keepForHydration(engine);
  dispatch(engine, 'itemsPut', items);
}
