// The state that is kept beside a store's slice: which entries are mounted, and which requests are under way.
import type { Store } from 'redux';
import type { Configuration } from '../entities/configuration';
import type { Registry } from '../entities/registry';
import type { Target } from '../entities/target';
import { inDevelopment } from '../helpers/development';
import type { Send } from '../http/transport';
import { type Loaded, type Payloads, action } from '../slice/actions';
import type { Slice } from '../slice/slice';
import { dispatchAndFreeze } from './freezing';
import type { Hooks } from './hooks';
import type { Session } from './session';
import type { Tracer } from './tracer';
import type { Entry } from './types/entry';
import type { FormPart } from './types/form-part';
import type { Reader } from './types/reader';

/** An entry with its engine. A mounted entry always gives its present target and options. */
export interface Editor {
  readonly engine: Engine;
  readonly target: Target;
  readonly entry: Entry;
  readonly send?: Send;
}

/** The shared state for one backend in one store. Its maps use the slice's keys. */
export interface Engine {
  readonly store: Store;
  /** This backend's `baseUrl`. It is set only while another backend is on screen. */
  aside?: string;
  /** The entities of every configuration that is used with the store. */
  readonly entities: Registry;
  /** The slice as last read from the store, with `pendingInitialData` applied. */
  slice: Slice;
  /** The slice that the server rendered, for parts of the page that hydrate late. */
  hydration?: Slice;
  /** `initialData` that is already shown but not yet in the store, because a render must not dispatch. */
  pendingInitialData: Loaded[];
  /** The session in which each `initialData` object, and each state of `Hydrate`, was first mounted. */
  readonly firstMounts: WeakMap<object, Session>;
  /** Goes up whenever what a reader sees may have changed. */
  version: number;
  /** The latest stamp. Edits, loads and writes all take stamps from this counter, so a higher stamp is newer. */
  stamp: number;
  /** The mounted entries, by key. A list's reader is also registered under the list's collection. */
  readonly readers: Map<string, Set<Reader>>;
  /** The entries that React has committed. An entry hidden by an `Activity` is not a reader, but its data is kept. */
  readonly committed: Set<{ readonly key: string }>;
  readonly forms: Map<string, Set<FormPart>>;
  /** The hooks of each feature. */
  readonly hooks: Hooks<Editor>[];
  /** Whether any entry has mounted. It is never true on a server. */
  hasMounted?: boolean;
  session: Session;
  tracer?: Tracer;
}

/** Starts a feature for an engine. The feature keeps its state in this function's closure. */
export type Feature = (engine: Engine) => Hooks<Editor>;

/** What a plugin is started with. `configuration` is always the latest one. */
export interface Host {
  readonly engine: Engine;
  readonly configuration: Configuration;
}

/** A stamp that is later than all before it. */
export const nextStamp = (engine: Engine): number => ++engine.stamp;

function send<Name extends keyof Payloads>(engine: Engine, name: Name, payload: Payloads[Name]): void {
  const { store, aside, session } = engine;
  const meta = { ...(aside !== undefined && { aside }), ...(!session.hasStarted && { isFirst: true }) };
  session.hasStarted = true;
  const sent = { ...action(name, payload), meta };
  const dispatchChecked = inDevelopment(() => process.env.NODE_ENV !== 'production' && dispatchAndFreeze);
  if (dispatchChecked) dispatchChecked(engine, sent);
  else store.dispatch(sent);
}

/** Puts the pending `initialData` into the store. */
export function commitInitialData(engine: Engine): void {
  if (engine.pendingInitialData.length) send(engine, 'initialDataAdded', engine.pendingInitialData.splice(0));
}

/** Dispatches one of the slice's actions, for an engine's own backend. */
export function dispatch<Name extends keyof Payloads>(
  engine: Engine,
  name: Name,
  payload: Payloads[Name],
): void {
  commitInitialData(engine);
  send(engine, name, payload);
}
