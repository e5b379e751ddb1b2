// What the outbox may use of persist: the present user's storage, and the form in which things are stored.
import type { Host } from '../core/host';
import type { UserStorage } from './storage/user-storage';
import type { Tab } from './tabs/tab';
import { watcherOf } from './user-watcher';

/** One user's storage, as one tab has it. */
export interface StoredUser {
  readonly storage: Pick<UserStorage, 'name' | 'version' | 'read' | 'write'>;
  readonly tab: Pick<Tab, 'id' | 'page' | 'post' | 'listen' | 'isOpen' | 'answers' | 'whileBusy'>;
  /** Whether the store still has this user's data. Ask again after each `await`. */
  isCurrent(): boolean;
  /** Whether another user has logged in elsewhere. Nothing may then be sent that the user has not just asked for. */
  isHeld(): boolean;
  /** Stores the drafts that have changed at once, and the one at `key` even if the slice shows no change. */
  storeDrafts(key?: string): void;
}

/** Calls `listener` with the user whose data is being stored: now, and after each change. Returns what stops that. */
export const followUser = (host: Host, listener: (user: StoredUser | undefined) => void): (() => void) =>
  watcherOf(host).subscribe(listener);

/** Asks the app again who the user is. If that has changed, the listeners of {@link followUser} hear it now. */
export const checkUser = (host: Host): void => void watcherOf(host).current();

export { publicRefusal, publicValue } from './cache/rows';
export { outboxEdits } from './drafts/outbox-edits';
export { concernsSecret, openEdits, publicPart, storedEdits } from './drafts/rows';
export type { PersistOptions } from './options';
export type { DiskTransaction } from './storage/disk';
export { type StoredEdit, keysIn, parseStored } from './storage/format';
export { type StoredTarget, openTarget, storedTarget } from './storage/targets';
export { readItem, writeItem } from './storage/web-storage';
export type { Message } from './tabs/tab';
