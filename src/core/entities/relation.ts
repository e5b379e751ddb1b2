// The types that the configuration needs for relations. The code is in `reflorp/relations`, so that apps without
// relations do not bundle it.
import type { Fields } from '../json/json';
import type { RelationContext } from './dialect';

/** A field that holds other records. Made by `one` and `many` of `reflorp/relations`. */
export type Relation<Name extends string = string> = {
  /** The related entity's name. */
  readonly entity: Name;
  /** For a relation to one of several entities, all their names. */
  readonly entities?: readonly Name[];
  /** The field that says which of those entities a record points at. */
  readonly typeKey?: string;
  readonly isMany: boolean;
  /** The field that holds the ids. */
  readonly key: string | undefined;
  /** The value that is sent when the relation is empty. */
  readonly none: '' | 0 | undefined;
  /** Validates all of an entity's relations, and returns the object that implements them. */
  readonly link: (entity: never, registry: never) => unknown;
};

/** What the layers below the engine need of an entity's relations. Only ids are stored, under each relation's key. */
export interface RelatedFields {
  /** Has an entry for each field that holds a relation's ids or its type. */
  readonly byKey: Record<string, true>;
  /** The relations by their keys, as a dialect sees them in a request that sends `fields`. */
  describe(fields?: Fields): Record<string, RelationContext>;
  /** Replaces a relation's name in a dotted path with its key: `assignee` becomes `assigneeId`. */
  toKey(path: string): string;
  /** Replaces a relation's key in a dotted path with its name. */
  toName(path: string): string;
  /** Replaces the related records in a draft's defaults with their ids. */
  withIds(defaults: Fields): Fields;
}

/** A dotted path as the store has it. */
export const storedPath = ({ relations }: { relations?: RelatedFields }, path: string): string =>
  relations?.toKey(path) ?? path;
