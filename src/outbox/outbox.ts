// What the parts of the plugin share while one user's outbox is open.
import type { Engine } from '../core/engine/engine';
import type { Id } from '../core/entities/keys';
import type { Fields } from '../core/json/json';
import type { Message } from '../persist/tabs/tab';
import type { Keeping } from '../persist/user-persistence';
import type { Network } from './network';
import type { OutboxOptions } from './options';
import type { Shown } from './showing/shown-writes';
import type { Ledger } from './stored/ledger';

/** How the server has answered a write that is done. */
export interface Done {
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
  readonly engine: Engine;
  readonly keeping: Keeping;
  readonly options: OutboxOptions;
  readonly ledger: Ledger;
  readonly shown: Shown;
  readonly network: Network;
  /** Resolves once the stored writes show. After that it is absent. */
  readonly restoring: Promise<void> | undefined;
  /** The writes that the server has confirmed, but that are still on disk. */
  readonly done: Map<string, Done>;
  /** The create that is being sent, by its collection. */
  readonly creating: Map<string, Promise<unknown>>;
  /** Whether the engine still has this user's data. Ask again after each `await`. */
  isCurrent(): boolean;
  /** Sends what can be sent now. Resolves once there is nothing more to do for the moment. */
  send(): Promise<void>;
  stop(): void;
}

/** Tells the other tabs that the writes on disk have changed, or that one is done. */
export interface Nudge extends Message {
  type: 'outbox';
  done?: Done & { id: string };
}

/** Sends a nudge. */
export function nudge(
  {
    keeping: {
      place: { tab, space },
    },
  }: Outbox,
  done?: Nudge['done'],
): void {
  tab.post<Nudge>({ type: 'outbox', space: space.name, done });
}
