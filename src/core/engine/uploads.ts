// The interface between the core and `reflorp/uploads`. An entity's `uploads` option is the implementation.
import type { Target } from '../entities/target';
import type { Connection } from '../http/connection';
import type { SaveReply } from '../http/writes';
import type { FieldErrors } from '../json/errors';
import type { Fields } from '../json/json';
import type { Host } from './types/host';
import type { Turn } from './types/write';

/** A write that is being sent. */
export interface Sender {
  readonly host: Host;
  /** It follows changes of id, so read it again after each `await`. */
  readonly target: Target;
  readonly stamp: number;
  readonly connection: Connection;
}

/** Creates or updates a record. */
export type Save = (target: Target, fields: Fields, connection: Connection) => Promise<SaveReply>;

/** How an entity deals with files. */
export interface FileSupport {
  /** Returns a mark to store in place of a file, and keeps the file in memory for as long as the slice has the mark. */
  hold(host: Host, file: Blob): string;
  /** Replaces each file's mark in a value with the file itself. */
  reveal<T>(host: Host, value: T): T;
  /** An error for each file in a draft that is no longer in memory, as after a page reload. */
  problems(host: Host, target: Target): FieldErrors;
  /** Saves fields that may have marks of files. */
  send(host: Host, write: Omit<Sender, 'host'>, fields: Fields, save: Save): Promise<SaveReply>;
  /** The progress from 0 to 1, while a save's files are being uploaded. */
  progress(host: Host, target: Target): number | undefined;
  /** Fails the pending saves that have files. */
  cancel(host: Host, target: Target): void;
}

/** A target's support for files, if its entity has `uploads`. */
export const uploadsOf = ({ entity }: Target): FileSupport | undefined =>
  entity.options.uploads as FileSupport | undefined;

/** Saves fields, with any files that they have. */
export function sendFields(turn: Turn, fields: Fields, save: Save): Promise<SaveReply> {
  return (
    uploadsOf(turn.target)?.send(turn.engine, turn, fields, save) ??
    save(turn.target, fields, turn.connection)
  );
}
