// The interface between the core and `reflorp/relations`. An entity with relations carries the implementation.
import type { Entity } from '../entities/registry';
import type { RelatedFields } from '../entities/relation';
import type { Target } from '../entities/target';
import type { Trace } from '../http/connection';
import type { Intake } from '../http/records';
import type { Send } from '../http/transport';
import type { Fields } from '../json/json';
import type { Path } from '../json/path';
import type { Edit } from '../merging/edits';
import type { Loaded } from '../slice/actions';
import type { Slice } from '../slice/slice';
import type { Editor, Engine } from './engine';
import type { Entry } from './types/entry';
import type { Host } from './types/host';

/** An entry that shows related records. A selector has no host. */
export interface Viewer {
  readonly host?: Host;
  readonly slice: Slice;
  readonly target: Target;
}

/** An entry that may also load related records. It always gives its present slice and target. */
export interface Includer extends Omit<Viewer, 'host'> {
  readonly entry: Entry;
  readonly send: Send | undefined;
}

/** An entity's relations. */
export interface Relations extends RelatedFields {
  /** Takes the related records out of a reply for a target. */
  intake(host: Host, target: Target, trace?: Trace): Intake & { found(): Loaded[] };
  /** Replaces the ids in a record, or in each record of a list, with the related records. */
  show<T extends Fields | Fields[]>(viewer: Viewer, data: T): T;
  /** A draft's values under each relation's name and key, as edits that a form applies to the record. */
  asEdits(draft: Fields): Edit[];
  /** Fields as they are sent: without the ids of deleted records, and with both the id and the type of a relation. */
  toSend(viewer: Viewer, fields: Fields): Fields;
  /** Converts a draft change that sets related records into a change that sets their ids. */
  toIds(host: Host, target: Target, change: [Path, unknown]): [Path, unknown][];
  /** Waits until the optimistic rows that a write refers to have their real ids. */
  awaitIds(host: Host, target: Target, stamp: number): Promise<void>;
  /** What an entry's `include` has yet to load. */
  missing(host: Host, includer: Includer): Target[];
  /** Loads the `missing` records. With `retries`, it also loads those that have failed before. */
  include(host: Host, includer: Includer, retries: boolean): Promise<void>;
  /** The records in one relation of a record. */
  related(target: Target, value: Fields | undefined, name: string): Target[];
  /** The keys that the record, the draft or the list at a key points at. */
  pointedAt(host: Host, slice: Slice, key: string): string[];
  /** Removes from `garbage` the keys that a remaining record still refers to, and returns those keys. */
  hold(host: Host, garbage: Set<string>): string[];
}

/** A target's relations, if its entity has any. */
export const relationsOf = ({ entity }: { entity: Entity }): Relations | undefined =>
  entity.relations as Relations | undefined;

/** Data with its related records filled in, if the entity has relations. */
export const withRelated = <T extends Fields | Fields[] | undefined>(
  viewer: Omit<Viewer, 'host'> & { engine?: Engine },
  data: T,
): T => {
  const { target } = viewer;
  return (
    (data && relationsOf(target)?.show({ host: viewer.engine, slice: viewer.slice, target }, data)) ?? data
  );
};

/** A record's fields, with its relations as the server has to get them. */
export const withSentRelations = ({ engine, target }: Editor, fields: Fields): Fields =>
  relationsOf(target)?.toSend({ host: engine, slice: engine.slice, target }, fields) ?? fields;
