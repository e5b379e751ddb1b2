// What the core asks of `reflorp/uploads`, which an entity brings along if it takes files.
import type { Target } from '../entities/target';
import type { Connection } from '../http/connection';
import type { SaveReply } from '../http/writes';
import type { FieldErrors } from '../paths/errors';
import type { Fields } from '../paths/json';
import type { Engine } from './engine';

/** An entry that may have files. */
export interface Holder {
  engine: Engine;
  target: Target;
}

/** One whose write is going out. */
export interface Sender extends Holder {
  stamp: number;
  connection: Connection;
}

/** Creates or updates a record. */
export type Save = (target: Target, fields: Fields, connection: Connection) => Promise<SaveReply>;

/** How an entity deals with files. */
export interface FileSupport {
  /** Keeps a file for as long as the slice has the mark that this gives. */
  hold(engine: Engine, file: Blob): string;
  /** A value with its files in the place of their marks. */
  reveal<T>(engine: Engine, value: T): T;
  /** The errors of the files in a draft that are not held, as after a page's reload. */
  problems(holder: Holder): FieldErrors;
  /** Saves fields that may have marks of files. */
  send(sender: Sender, fields: Fields, save: Save): Promise<SaveReply>;
  /** From 0 to 1, while a save's files go up. */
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
