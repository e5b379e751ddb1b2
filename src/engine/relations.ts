// What the core asks of `reflorp/relations`, which an entity brings along if it has any.
import type { Edit } from '../edits/edits';
import type { Entity } from '../entities/registry';
import type { RelatedFields } from '../entities/relation';
import type { Target } from '../entities/target';
import type { Intake } from '../http/records';
import type { Send } from '../http/transport';
import type { Fields } from '../paths/json';
import type { Path } from '../paths/path';
import type { Loaded } from '../store/actions';
import type { Slice } from '../store/slice';
import type { Engine } from './engine';
import type { Entry } from './types/entry';

/** An entry that shows related records. A selector has no engine. */
export interface Viewer {
  engine?: Engine;
  slice: Slice;
  target: Target;
}

/** An entry that may load them. */
export interface Includer extends Viewer {
  engine: Engine;
  entry: Entry;
  send: Send | undefined;
}

/** An entity's relations. */
export interface Relations extends RelatedFields {
  /** Takes the related records out of a reply for a target. */
  intake(engine: Engine, target: Target): Intake & { found(): Loaded[] };
  /** A record, or a list's, with its related records in the place of their ids. */
  show<T extends Fields | Fields[]>(viewer: Viewer, data: T): T;
  /** What a draft has under each relation's name and key, as edits that a form lays over the record. */
  asEdits(draft: Fields): Edit[];
  /** Whether a path is a relation's, and two values of it have the same ids. Most servers keep no order among them. */
  isReordered(path: Path, a: unknown, b: unknown): boolean;
  /** A change of a draft, as one of ids. */
  toIds(engine: Engine, target: Target, change: [Path, unknown]): [Path, unknown];
  /** Waits for the real ids of the optimistic rows that a write has chosen. */
  awaitIds(engine: Engine, target: Target, stamp: number): Promise<void>;
  /** What an entry's `include` has yet to load. */
  missing(includer: Includer): Target[];
  /** Loads that. With `retries`, also what has failed before. */
  include(includer: Includer, retries: boolean): Promise<void>;
  /** The records in one relation of a record. */
  related(target: Target, value: Fields | undefined, name: string): Target[];
  /** Takes out of `garbage` whatever a remaining record still shows, and returns those keys. */
  hold(engine: Engine, garbage: Set<string>): string[];
}

/** A target's relations, if its entity has any. */
export const relationsOf = ({ entity }: { entity: Entity }): Relations | undefined =>
  entity.relations as Relations | undefined;

/** Data as an entry shows it. */
export const withRelated = <T extends Fields | Fields[] | undefined>(viewer: Viewer, data: T): T =>
  (data && relationsOf(viewer.target)?.show(viewer, data)) ?? data;
