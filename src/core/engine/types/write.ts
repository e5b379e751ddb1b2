// A write on its way to the server.
import type { Result } from '../../entities/result';
import type { Target } from '../../entities/target';
import type { Awaitable } from '../../helpers/promises';
import type { Connection } from '../../http/connection';
import type { Fields } from '../../json/json';
import type { Path } from '../../json/path';
import type { Check } from '../../merging/checks';
import type { Conflict, Edit } from '../../merging/edits';
import type { Slice, Write } from '../../slice/slice';
import type { Editor } from '../engine';

/** An entry that writes. */
export interface Writer extends Editor {
  /** Whether its request has to outlast the page. */
  readonly keepalive?: boolean;
}

/** A write that has reached the front of its queue, as a plugin sees it. */
export interface WriteTurn {
  /** It follows changes of id, so read it again after each `await`. */
  readonly target: Target;
  readonly stamp: number;
  readonly kind: Write['kind'];
  /** The write as it was queued. Its present edits are in the slice. */
  readonly write: Write;
  /** The slice as the user saw it when asking for the write, with the record's key there. */
  readonly asked: { slice: Slice; key: string };
  /** A delete and a call have none. */
  readonly saving?: Pick<Saving, 'seen'>;
}

/** A write that has reached the front of its queue. */
export interface Turn extends Writer, WriteTurn {
  readonly connection: Connection;
  /** The lists as they were when the write reached the front of its queue. */
  readonly lists: Slice['lists'];
  readonly saving?: Saving;
}

/** Stores a write's reply in one synchronous step, and returns the write's result. */
export type Commit<T> = () => Result<T>;

/** A record on its way to the server. */
export interface OutgoingRecord {
  /** The whole record, with its real secrets. Files are still represented by their marks. */
  fields: Fields;
  /** The paths that hold a secret. */
  secrets: readonly Path[];
  /** Removes the secrets from the sent fields, or from the reply, before they are stored. */
  conceal: (fields: Fields) => Fields;
}

/** What an update asks of whoever listens to its outcome, such as a draft. */
export interface Listening {
  /** The checks that earlier saves have left open, and the version of the record that the edits were typed over. */
  earlier(editor: Editor): { checks?: readonly Check[]; version?: unknown };
  /** Those of the `sent` edits that the server has `ignored`, and for which the save has to fail. */
  countIgnored(editor: Editor, sent: readonly Edit[], ignored: readonly Edit[]): readonly Edit[];
}

/** What a create or an update needs besides its edits. */
export interface Saving extends Listening {
  /** Sends an edit even if the store has its value already, since that may come from a read that lags. */
  readonly sendsAll?: boolean;
  /** The conflicts that the user has saved over knowingly. */
  seen: Record<string, Conflict>;
  /** Waits for the schema's verdict, and throws if that is a refusal. */
  check(): Awaitable<void>;
  /** The fields to send for a record as it was typed. Call `check` first. */
  outgoing(editor: Editor, typed: Fields): Awaitable<OutgoingRecord>;
  /** Receives the target of the record that a create has made. */
  onCreated(created: Target): void;
}
