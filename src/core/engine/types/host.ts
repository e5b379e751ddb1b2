// All that a plugin can see of an engine.
import type { Entity } from '../../entities/registry';
import type { Slice } from '../../slice/slice';

/** One backend of one store. A plugin reads these fields, and does everything else with the functions of `host/`. */
export interface Host {
  /** The backend's tables, with any `initialData` that a render has shown. */
  readonly slice: Slice;
  /** The entities of every configuration that is used with the store. */
  readonly entities: ReadonlyMap<string, Entity>;
  /** Stands for one user's time with the store. A logout replaces it. */
  readonly session: object;
  /** Goes up whenever what an entry shows may have changed. */
  readonly version: number;
}
