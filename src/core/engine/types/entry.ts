// What a component asks for.
import type { Id } from '../../entities/keys';
import type { Address } from '../../entities/target';
import type { Fields } from '../../json/json';
import type { StandardSchema } from '../../json/standard-schema';

/** The options that entries for records and for lists share. */
export interface EntryOptions<Include = string> extends Pick<Address, 'parentId' | 'parents'> {
  /** Fetches on mount and when the target changes. Default: off, which shows what the store has. */
  load?: boolean;
  /** Milliseconds for which loaded data is not loaded again. Default: the entity's. */
  staleTime?: number;
  /** Reloads this many milliseconds after each load, unless the tab is hidden. Default: off. */
  poll?: number | false;
  /** Loads the related records that are known only by id: `['assignee', 'comments.author']`. */
  include?: readonly Include[];
  /** Whether a write refreshes the mounted lists that have a `query`. Default: on. */
  refetchOnWrite?: boolean;
}

/** Any entry, whatever its records' type. `RecordEntry` and `ListEntry` say what each option means. */
export interface Entry extends EntryOptions, Address {
  entity?: string;
  then?: (value: never) => unknown;
  onCreate?: (state: never) => void;
  onUpdate?: (record: Fields) => void;
  onDel?: (deleted: { id: Id; parentId: Id | undefined }) => void;
  resetOnUnmount?: boolean;
  optimistic?: boolean;
  initialData?: object | null;
  keepPrevious?: boolean;
  schema?: StandardSchema;
  defaults?: object;
  autosave?: number | false;
}
