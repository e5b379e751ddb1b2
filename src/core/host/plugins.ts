// A plugin's life. Each backend of a store has one instance for each name, for as long as any open client lists it.
import type { Core } from '../client/core';
import { perEngine } from '../engine/engine';
import { type Hooks, addHooks } from '../engine/hooks';
import type { Host } from '../engine/types/host';
import type { Configuration } from '../entities/configuration';
import type { Plugin } from '../entities/plugin';
import { engineBehind } from './host';

/** A plugin while it runs. */
export interface PluginInstance {
  hooks: Omit<Hooks, 'follow'>;
  /** Must leave no timer, channel, lock or listener behind. */
  stop?(): void;
}

/** What a plugin is made of. */
export interface PluginDefinition<Options> {
  name: string;
  /** Throws if the options do not fit a configuration. It runs for each client, before `start`. */
  check?(host: Host, options: Options, configuration: Configuration): void;
  /** Makes the instance. The two functions always give what the app has passed last. */
  start(host: Host, options: () => Options, configuration: () => Configuration): PluginInstance;
}

type WithOptions<Options> = Plugin & { options: Options };

/** One client's use of an instance. */
interface Use {
  core: Core;
  options: unknown;
}

interface Running {
  /** The latest comes last. */
  uses: Use[];
  instance: PluginInstance;
}

const runningOf = perEngine('plugins', () => new Map<string, Running>());

/** The options of the plugin with a name, if a configuration has it. */
export const pluginOptions = <Options>({ plugins }: Configuration, name: string): Options | undefined =>
  (plugins?.find((plugin) => plugin.name === name) as WithOptions<Options> | undefined)?.options;

function startInstance<Options>(definition: PluginDefinition<Options>, first: Use): Running {
  const uses = [first];
  let last = first;
  const configuration = (): Configuration => {
    last = uses.at(-1) ?? last;
    return last.core.configuration;
  };
  const options = (): Options => {
    const given = pluginOptions(configuration(), definition.name);
    // A new configuration arrives a moment before the plugins that it lacks are stopped.
    last.options = given ?? last.options;
    return last.options as Options;
  };
  return { uses, instance: definition.start(first.core.engine, options, configuration) };
}

/** Lets a client use a plugin, and returns the function that ends this use. */
function addUse<Options>(definition: PluginDefinition<Options>, use: Use): () => void {
  const { engine } = use.core;
  const all = runningOf(engine);
  const known = all.get(definition.name);
  known?.uses.push(use);
  const running = known ?? startInstance(definition, use);
  const { uses, instance } = running;
  all.set(definition.name, running);
  const removeHooks = addHooks(engine, instance.hooks);
  return () => {
    uses.splice(uses.indexOf(use), 1);
    if (uses.length) return;
    all.delete(definition.name);
    removeHooks();
    instance.stop?.();
  };
}

/** Makes the function that gives an app a plugin for its `plugins`. */
export const definePlugin =
  <Options>(definition: PluginDefinition<Options>) =>
  (options: Options): Plugin => {
    const start = (core: Core): (() => void) => {
      definition.check?.(core.engine, options, core.configuration);
      return addUse(definition, { core, options });
    };
    const plugin: WithOptions<Options> = { name: definition.name, options, start };
    return plugin;
  };

/** Whether the plugin with a name is running. */
export const hasPlugin = (host: Host, name: string): boolean => runningOf(engineBehind(host)).has(name);
