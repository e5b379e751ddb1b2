// What the parts of the plugin share while one user's data is being kept.
import { type Engine, dispatch } from '../core/engine/engine';
import { parseKey } from '../core/entities/keys';
import { type Path, parsePaths } from '../core/json/path';
import type { Payloads } from '../core/slice/actions';
import { TABLES, type Tables } from '../core/slice/slice';
import { changedKeys, find } from '../core/slice/table';
import { type Transaction, begin } from '../core/slice/transaction';
import type { PersistOptions } from './options';
import type { UserStorage } from './storage/user-storage';
import type { Tab } from './tabs/tab';

/** An engine, with the tab that it runs in and the space that keeps its data. */
export interface PersistContext {
  readonly engine: Engine;
  readonly storage: UserStorage;
  readonly tab: Tab;
  readonly options: PersistOptions;
  /** Whether the engine still has this user's data. Ask again after each `await`. */
  isCurrent(): boolean;
}

/** Whether a key's entity is kept on disk. */
export function isPersisted({ engine, options: { exclude = [] } }: PersistContext, key: string): boolean {
  const entity = exclude.length ? engine.entities.get(parseKey(key).entity) : undefined;
  return !exclude.some((name) => engine.entities.get(name) === entity);
}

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
  engine.hydration ??= engine.slice;
  dispatch(engine, 'itemsPut', items);
}

/** The fields that a key's entity declares as secret. They never go on disk. */
export const declaredSecrets = ({ entities }: Engine, key: string): Path[] =>
  parsePaths(entities.get(parseKey(key).entity)?.options.secret);
