// A client's internals: its configuration, and the time for which it uses its engine and its plugins.
import { type Engine, declareEntity } from '../engine/engine';
import { addClient } from '../engine/lifetime';
import type { Entry } from '../engine/types/entry';
import type { Configuration } from '../entities/configuration';
import { type Registry, configure } from '../entities/registry';
import { type Target, locate } from '../entities/target';
import { realIdsOf } from '../ids/temporary';
import { watchPage } from '../page/events';

/** The key under which a client keeps its internals. */
export const CORE = Symbol();

/** A client's internals, which the hooks and `Container` use. */
export interface Core {
  readonly engine: Engine;
  readonly registry: Registry;
  configuration: Configuration;
  /** The functions that {@link openClient} has returned, and that have not been called yet. */
  readonly closers: Set<() => void>;
}

/** Returns a client's internals. */
export const coreOf = (client: object): Core => (client as { [CORE]: Core })[CORE];

/** Gives a client another configuration. Its data and its readers stay. */
export function reconfigure(core: Core, configuration: Configuration): void {
  for (const [name, entity] of configure(core.registry, configuration))
    declareEntity(core.engine, name, entity);
  core.configuration = configuration;
}

/** Adds the entities that a client lacks. The existing entities do not change, so this is safe during a render. */
export function addEntities(core: Core, { entities }: Configuration): void {
  const { configuration } = core;
  if (Object.keys(entities ?? {}).some((name) => !Object.hasOwn(configuration.entities, name)))
    reconfigure(core, { ...configuration, entities: { ...entities, ...configuration.entities } });
}

/** Resolves an entry to its target. If `list` is given, it throws for a name of the wrong kind (record or list). */
export const targetOf = ({ engine, registry }: Core, name: string, entry: Entry, list?: boolean): Target =>
  locate(registry, entry.entity ?? name, entry, realIdsOf(engine), list);

/** Starts to use the engine, the page and the configuration's plugins. Returns the function that stops. */
export function openClient(core: Core): () => void {
  const stops = [addClient(core.engine), watchPage()];
  const close = (): void => {
    core.closers.delete(close);
    while (stops.length) stops.pop()?.();
  };
  core.closers.add(close);
  try {
    for (const plugin of core.configuration.plugins ?? []) stops.push(plugin.start(core as never));
  } catch (error) {
    close();
    throw error;
  }
  return close;
}
