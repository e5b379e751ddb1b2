// The interface between the core and `reflorp/uploads`. An entity's `uploads` option is the implementation.
import type { Target } from '../entities/target';
import type { Connection } from '../http/connection';
import type { SaveReply } from '../http/writes';
import type { FieldErrors } from '../json/errors';
import type { Fields } from '../json/json';
import type { Engine } from './engine';

/** An entry that may have files. */
export interface Holder {
  engine: Engine;
  target: Target;
}

/** An entry whose write is being sent. */
export interface Sender extends Holder {
  stamp: number;
  connection: Connection;
}

/** Creates or updates a record. */
export type Save = (target: Target, fields: Fields, connection: Connection) => Promise<SaveReply>;

/** How an entity deals with files. */
export interface FileSupport {
  /** Returns a mark to store in place of a file, and keeps the file in memory for as long as the slice has the mark. */
  hold(engine: Engine, file: Blob): string;
  /** Replaces each file's mark in a value with the file itself. */
  reveal<T>(engine: Engine, value: T): T;
  /** An error for each file in a draft that is no longer in memory, as after a page reload. */
  problems(holder: Holder): FieldErrors;
  /** Saves fields that may have marks of files. */
  send(sender: Sender, fields: Fields, save: Save): Promise<SaveReply>;
  /** The progress from 0 to 1, while a save's files are being uploaded. */
  progress(holder: Holder): number | undefined;
  /** Fails the pending saves that have files. */
  cancel(holder: Holder): void;
}

/** A target's support for files, if its entity has `uploads`. */
export const uploadsOf = ({ entity }: Target): FileSupport | undefined =>
  entity.options.uploads as FileSupport | undefined;

/** Saves fields, with any files that they have. */
export const sendFields = (sender: Sender, fields: Fields, save: Save): Promise<SaveReply> =>
  uploadsOf(sender.target)?.send(sender, fields, save) ?? save(sender.target, fields, sender.connection);
