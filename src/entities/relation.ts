// All that the configuration knows of relations. `reflorp/relations` has the rest, so that other apps do not pay for it.
import type { Fields } from '../paths/json';

/** A field that holds other records. Made by `one` and `many` of `reflorp/relations`. */
export type Relation<Name extends string = string> = {
  /** The related entity's name. */
  readonly entity: Name;
  readonly isMany: boolean;
  /** The field that holds the ids. */
  readonly key: string | undefined;
  /** What is sent for no record. */
  readonly none: '' | undefined;
  /** Checks an entity's relations, and gives what acts for them. */
  readonly link: (entity: never, registry: never) => unknown;
};

/** An entity's relations, as the layers below the engine need them. Only ids are stored, each under its relation's key. */
export interface RelatedFields {
  /** Each relation's name and related plural, by its key. */
  readonly byKey: Record<string, { name: string; plural: string }>;
  /** A dotted path with a relation's key for its name. */
  toKey(path: string): string;
  /** The reverse. */
  toName(path: string): string;
  /** Defaults with only ids for their relations. */
  withIds(defaults: Fields): Fields;
}

/** A dotted path as the store has it. */
export const storedPath = ({ relations }: { relations?: RelatedFields }, path: string): string =>
  relations?.toKey(path) ?? path;
