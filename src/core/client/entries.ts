// What a component can ask for, typed by its records.
import type { EntryOptions } from '../engine/types/entry';
import type { Id } from '../entities/keys';
import type { Address } from '../entities/target';
import type { Fields } from '../json/json';
import type { StandardSchema } from '../json/standard-schema';
import type { ValueInput } from '../json/types';
import type { EntityState } from '../observers/entity-state';

/**
 * Asks for one record, or for a create draft. `V` is the result of `then`, and `Include` the allowed `include` paths.
 */
export interface RecordEntry<T = Fields, V = T, Include = never>
  extends EntryOptions<Include>, Pick<Address, 'id' | 'create' | 'draftKey' | 'query'> {
  /** Transforms the record on its way to the component. */
  then?: (record: T) => V;
  /** Runs after this entry's create. `state.value` is the new record. */
  onCreate?: (state: EntityState<T>) => void;
  /** Runs after this entry's update. */
  onUpdate?: (record: T) => void;
  /** Runs after this entry's delete. With it, the entry keeps its last value until it unmounts. */
  onDel?: (deleted: { id: Id; parentId: Id | undefined }) => void;
  /** Drops the draft when the component unmounts. Default: off. */
  resetOnUnmount?: boolean;
  /** Shows this entry's writes before the server has confirmed them. Default: the entity's. */
  optimistic?: boolean;
  /** Checks this entry's saves, in place of the entity's schema. */
  schema?: StandardSchema;
  /** In create mode, what the draft starts from, over the entity's defaults. */
  defaults?: { [Name in keyof T]?: NoInfer<ValueInput<T[Name]>> };
  /** Saves this many milliseconds after the last edit, and on unmount or when the page is hidden. Default: off. */
  autosave?: number | false;
  /** The record, if the page has it already. It saves the first request. */
  initialData?: NoInfer<T> | null;
}

/** Asks for a list. `V` is what `then` makes of its records. */
export interface ListEntry<T = Fields, V = T[], Include = never>
  extends EntryOptions<Include>, Pick<Address, 'query' | 'path' | 'page'> {
  /** Transforms the records on their way to the component. It may sort the array in place. */
  then?: (records: T[]) => V;
  /** The first page, as records or as the server's envelope, if the page has it already. */
  initialData?: readonly NoInfer<T>[] | object | null;
  /** Shows the former list, flagged `previous`, while a new `query` or `page` loads. Default: off. */
  keepPrevious?: boolean;
}
