// What the parts of the plugin share while one user's data is being kept.
import { parseKey } from '../core/entities/keys';
import type { Host } from '../core/host';
import { type Path, parsePaths } from '../core/json/path';
import type { PersistOptions } from './options';
import type { UserStorage } from './storage/user-storage';
import type { Tab } from './tabs/tab';

/** A host, with the tab that it runs in and the space that keeps its data. */
export interface PersistContext {
  readonly host: Host;
  readonly storage: UserStorage;
  readonly tab: Tab;
  readonly options: PersistOptions;
  /** Whether the store still has this user's data. Ask again after each `await`. */
  isCurrent(): boolean;
  /** Whether another user has logged in elsewhere, so that this tab's replies may be that user's. */
  isHeld(): boolean;
  /** Tells the app that the storage cannot be used. */
  report(error: unknown): void;
}

/** Whether a key's entity is kept on disk. */
export function isPersisted({ host, options: { exclude = [] } }: PersistContext, key: string): boolean {
  const entity = exclude.length ? host.entities.get(parseKey(key).entity) : undefined;
  return !exclude.some((name) => host.entities.get(name) === entity);
}

/** The fields that a key's entity declares as secret. They never go on disk. */
export const declaredSecrets = ({ entities }: Host, key: string): Path[] =>
  parsePaths(entities.get(parseKey(key).entity)?.options.secret);
