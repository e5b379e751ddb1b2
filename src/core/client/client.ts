// The client: what an app does with its entities outside a component.
import { type Store, legacy_createStore } from 'redux';
import { commitInitialData } from '../engine/engine';
import { hooksOf } from '../engine/hooks';
import { disposeIfUnused } from '../engine/lifetime';
import type { Entry } from '../engine/types/entry';
import type { Configuration } from '../entities/configuration';
import { throwRefusal } from '../entities/failure';
import type { Result } from '../entities/result';
import type { Address } from '../entities/target';
import { inDevelopment } from '../helpers/development';
import type { CallOptions } from '../http/actions';
import { currentTarget } from '../ids/current';
import { invalidate } from '../loads/invalidate';
import { receive } from '../loads/pushes';
import { evict } from '../loads/removal';
import type { EntityListState } from '../observers/entity-list-state';
import type { EntityState } from '../observers/entity-state';
import { Observer } from '../observers/observer';
import { value } from '../observers/properties/data';
import { action } from '../slice/actions';
import { type ReflorpState, reducer } from '../slice/reducer';
import { dehydrate } from '../slice/stored/dehydrate';
import { engineOf } from './backends';
import { CORE, type Core, coreOf, openClient, reconfigure, targetOf } from './core';
import { requestEndpoint } from './endpoint';
import type { ListEntry, RecordEntry } from './entries';
import { reduxDevTools } from './redux-devtools';
import type { EntityName, IncludeOf, ListName, RecordOf } from './register';

/** A Redux store with the slice at `reflorp`. */
export type ReflorpStore = Store<{ reflorp: ReflorpState }>;

/** What `createClient` takes. */
export interface ClientOptions {
  configuration: Configuration;
  /** A store with `reducer` at the key `reflorp`. Default: one of the client's own. */
  store?: Store;
}

/** Loads and changes entities outside React. Its methods are bound. */
export interface Client {
  /** The Redux store. */
  readonly store: ReflorpStore;
  /**
   * Loads a record or a list, unless it is younger than `staleTime`. Rejects with a `ReflorpError`.
   * @example const board = await client.load('board', { id: 1 })
   */
  readonly load: {
    <N extends EntityName, V = LoadedValue<N>>(
      name: N,
      entry?: RecordEntry<RecordOf<N>, V, IncludeOf<N>> & LooseList,
    ): Promise<V>;
    <N extends ListName, V = RecordOf<N>[]>(
      name: N,
      entry?: ListEntry<RecordOf<N>, V, IncludeOf<N>>,
    ): Promise<V>;
  };
  /**
   * A record's state object. A property keeps the value that was first read, so call this again after a change. Not for
   * use in a render.
   */
  readonly entity: <N extends EntityName, V = RecordOf<N>>(
    name: N,
    entry?: RecordEntry<RecordOf<N>, V, IncludeOf<N>>,
  ) => EntityState<RecordOf<N>, V | null>;
  /** A list's state object. */
  readonly list: <N extends ListName, V = RecordOf<N>[]>(
    name: N,
    entry?: ListEntry<RecordOf<N>, V, IncludeOf<N>>,
  ) => EntityListState<RecordOf<N>, V | null>;
  /**
   * Marks data as stale, and reloads the mounted entries that load it. An entity's name selects records, and its plural
   * selects lists. `id`, `parentId`, `query`, `path` and `page` narrow the selection. No arguments means everything.
   */
  readonly invalidate: (name?: EntityName | ListName, entry?: Address) => Promise<void>;
  /** Merges a record, or some of its fields, from a WebSocket or SSE message. A new record joins its parent's list. */
  readonly receive: <N extends EntityName>(name: N, record: Partial<RecordOf<N>>, entry?: Address) => void;
  /** Removes a record that was deleted elsewhere, with its descendants. Unsaved drafts stay. */
  readonly evict: (name: EntityName, entry: Address) => void;
  /**
   * Calls an endpoint that is not an entity, by default with GET. It uses the shared dialect, headers and login, and
   * stores nothing. `T` is the type that you expect of the reply's body.
   * @example const result = await client.request<{ token: string }>('/login', { method: 'POST', body })
   */
  readonly request: <T = unknown>(path: string, options?: CallOptions) => Promise<Result<T>>;
  /**
   * The loaded data as JSON, without drafts, for `Hydrate`.
   * @example <Hydrate state={client.dehydrate()}>
   */
  readonly dehydrate: () => ReflorpState;
  /** Forgets all data, drafts and requests, for a logout. Mounted entries load again. */
  readonly reset: () => void;
  /**
   * Stops the client's plugins, timers, listeners and loads, unless another client of the store still uses them. The store and
   * the disk keep their data, and a write that is under way goes on.
   * @example afterEach(() => client.dispose())
   */
  readonly dispose: () => void;
}

// Without a registered configuration, a name does not say whether it is a record's or a list's.
type LoadedValue<N extends string> = string extends EntityName ? RecordOf<N> & RecordOf<N>[] : RecordOf<N>;
type LooseList = string extends EntityName ? Pick<ListEntry, 'path' | 'page'> : unknown;

/** Makes a store with only the slice. It avoids `combineReducers`, which needs the `process` global. */
export const createStore = (): ReflorpStore =>
  legacy_createStore(
    (state: { reflorp: ReflorpState } | undefined, action) => {
      const reflorp = reducer(state?.reflorp, action);
      return reflorp === state?.reflorp ? state : { reflorp };
    },
    inDevelopment(() => process.env.NODE_ENV !== 'production' && reduxDevTools()),
  );

/**
 * Makes a client, for code outside React and for `<Container client={…}>`.
 * @example const client = createClient({ configuration, store })
 */
export function createClient(options: ClientOptions): Client {
  const client = buildClient(options);
  openClient(coreOf(client));
  return client;
}

/** Makes a client without starting its plugins, which a render must not do. */
export function buildClient({ configuration, store = createStore() }: ClientOptions): Client {
  // A missing configuration gets its error from `reconfigure`.
  const engine = engineOf(store, configuration ?? {});
  const core: Core = { engine, registry: new Map(), configuration, closers: new Set() };
  reconfigure(core, configuration);

  const observe = (name: string, entry: Entry, list?: boolean): Observer => {
    const observer = new Observer(engine, { target: targetOf(core, name, entry, list), entry });
    commitInitialData(engine);
    return observer;
  };
  const stateOf =
    (list: boolean) =>
    (name: string, entry: Entry = {}): unknown => {
      const observer = observe(name, entry, list);
      void observer.start();
      return observer.snapshot();
    };

  const client: Client = {
    store: store as ReflorpStore,
    load: async (name: string, entry?: Entry) => {
      const observer = observe(name, { ...entry, load: true });
      const refusal = await observer.start();
      return refusal ? throwRefusal(refusal) : observer.select(value);
    },
    entity: stateOf(false) as Client['entity'],
    list: stateOf(true) as Client['list'],
    invalidate(name, entry = {}) {
      const target = name === undefined ? name : currentTarget(engine, targetOf(core, name, entry));
      for (const hooks of hooksOf(engine)) hooks.afterInvalidate?.(target);
      return invalidate(engine, target);
    },
    receive: (name, record, entry = {}) => receive(engine, targetOf(core, name, entry, false), record),
    evict(name, entry) {
      const asked = targetOf(core, name, entry, false);
      const target = currentTarget(engine, asked);
      // A server may announce a rename as a delete of the former id. That must not remove the renamed record.
      const isRenamed = target.alias === undefined && target.id !== asked.id;
      if (!target.idle && !isRenamed) evict(engine, target, { reason: 'invalidate' });
    },
    request: (path, options = {}) => requestEndpoint(engine, core.configuration, path, options) as never,
    dehydrate: () => dehydrate(engine.slice),
    reset: () => void store.dispatch(action('reset', null)),
    dispose() {
      for (const close of core.closers) close();
      disposeIfUnused(engine);
    },
  };
  return Object.defineProperty(client, CORE, { value: core });
}
