// What the parts of the plugin share while one user's outbox is open.
import type { Id } from '../core/entities/keys';
import type { Host } from '../core/host';
import type { Fields } from '../core/json/json';
import type { Write } from '../core/slice/slice';
import type { Message, StoredUser } from '../persist/interface';
import type { Network } from './network';
import type { OutboxOptions } from './options';
import type { ShownWrites } from './showing/shown-writes';
import { type EarlierWrite, asEarlier } from './stored/format';
import type { Ledger } from './stored/ledger';

/** How the server has answered a write that is done. */
export interface Answer {
  /** The record's id by now. A create that the server has only accepted as a job has none. */
  realId?: Id;
  /** The record as it was just before the write, and as it is after. */
  before?: Fields;
  saved?: Fields;
  /** Whether the server had got the write before. Someone else may have changed the record since then. */
  wasRepeated?: boolean;
}

/** One user's outbox, in one tab. */
export interface Outbox {
  readonly host: Host;
  readonly user: StoredUser;
  readonly options: OutboxOptions;
  readonly ledger: Ledger;
  readonly shown: ShownWrites;
  readonly network: Network;
  /** Resolves once the stored writes show. After that it is absent. */
  readonly restoring: Promise<void> | undefined;
  /** The writes that the server has confirmed, but that are still on disk. */
  readonly done: Map<string, Answer>;
  /** The create that is being sent, by its collection. */
  readonly creating: Map<string, Promise<unknown>>;
  /** This tab's latest confirmed writes, by their record's key. */
  readonly written: Map<string, EarlierWrite>;
  /** Whether the store still has this user's data. Ask again after each `await`. */
  isCurrent(): boolean;
  /** Whether the outbox may make requests by itself: they would surely go out in its user's name. */
  maySend(): boolean;
  /** Sends what can be sent now. Resolves once there is nothing more to do for the moment. */
  send(): Promise<void>;
  stop(): void;
}

/** How many written records are remembered. */
const MAX_WRITTEN = 100;

/** Follows a write of this tab that the server has confirmed. */
export function noteWritten({ network, written }: Outbox, key: string, write: Write): void {
  written.delete(key);
  written.set(key, asEarlier(write));
  const [oldest = ''] = written.keys();
  if (written.size > MAX_WRITTEN) written.delete(oldest);
  network.afterReply(write.stamp);
}

/** Tells the other tabs that the writes on disk have changed, or that one is done. */
export interface OutboxMessage extends Message {
  type: 'outbox';
  done?: Answer & { id: string };
}

/** Tells the other tabs that the stored writes have changed, or that the write `done` has been answered. */
export function tellOtherTabs({ user: { tab, storage } }: Outbox, done?: OutboxMessage['done']): void {
  tab.post<OutboxMessage>({ type: 'outbox', space: storage.name, done });
}
