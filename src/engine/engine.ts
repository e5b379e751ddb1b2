// All that one store has beside its slice: who reads what, and which requests are under way.
import type { Store } from 'redux';
import type { Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Registry } from '../entities/registry';
import type { Target } from '../entities/target';
import type { Login } from '../http/retry';
import type { Send } from '../http/transport';
import { advice } from '../paths/development';
import type { StandardSchema } from '../paths/errors';
import type { Path } from '../paths/path';
import {
  type Fact,
  type IdChange,
  type Insertion,
  type Loaded,
  type Move,
  type Payloads,
  action,
} from '../store/actions';
import type { Slice } from '../store/slice';
import type { Entry } from './entry';
import { dispatchAndFreeze } from './freezing';
import type { Result } from './result';

/** A mounted entry. */
export interface Reader {
  /** It follows a change of id. */
  target: Target;
  /** The list that `keepPrevious` shows meanwhile. */
  previousKey?: string;
  entry: Entry;
  send?: Send;
  notify(): void;
}

/** A mounted part of a form. */
export interface FormPart {
  /** What its form shows, once it is registered. */
  target?: Target;
  /** The path that it binds. */
  name?: string;
  /** Whether it shows that path's error, which `draft.reason` then leaves out. */
  showsError?: boolean;
  /** Why its text could not be put into the draft. It blocks a save. */
  problem?: string;
  /** What it shows for no value: an empty text, an unticked box, or no choices. */
  blank?: '' | false | never[];
  /** Whether the user has emptied it, as opposed to never having filled it in. */
  isCleared?: boolean;
  /** Whether its input has had `type="password"`. */
  isSecret?: boolean;
  /** Hears that the user has started a save, and gives what hears whether that was refused. */
  onUserSave?: () => (isRefused: boolean) => void;
  onReset?: (path: Path) => void;
}

/** What a reply or a push has changed. */
export interface ServerChange {
  facts?: readonly Fact[];
  deleted?: readonly string[];
  insertion?: Insertion;
  moves?: readonly Move[];
  idChange?: IdChange;
  /** A whole list. A parent's reply can bring one too. */
  list?: Pick<Loaded, 'key' | 'paging'>;
}

/** One reading of a record, or of a list's pages. */
export interface Attempt {
  readonly stamp: number;
  /** What has been stored since it started, and is newer than its reply will be. */
  readonly newer: (ServerChange & { stamp: number })[];
}

/** A load, running or waiting for its turn. */
export interface Load {
  /** It follows a change of id. */
  target: Target;
  readonly more: boolean;
  /** Its record was deleted when it was asked for, and a reply brings that back. */
  readonly revives: boolean;
  readonly send: Send | undefined;
  readonly controller: AbortController;
  /** Gives why it failed, if it did. */
  readonly done: Promise<Refusal | undefined>;
  /** The ids of the records whose updates alone have made its list stale, while single pages may settle that. */
  updated?: Set<string>;
  /** Absent while it waits. */
  attempt?: Attempt;
  /** Whether something other than a mounted entry waits for it. */
  isAwaited: boolean;
  /** The app has not asked for it, so neither `refreshing` nor a failure tells of it. */
  isQuiet: boolean;
}

/** A load that a Suspense hook has started. */
export interface Suspension {
  promise?: Promise<void>;
  refusal?: Refusal;
  failures: number;
}

/** What checks a draft again as it changes. */
export interface Validator {
  schema: StandardSchema | undefined;
  /** Whether the schema's last verdict was a promise. */
  isAsync?: boolean;
  /** Stops the wait for a pause in typing. */
  stopWaiting?: () => void;
}

/** A text with space around it, in the input that has the focus. */
export interface Typing {
  key: string;
  path: Path;
  text: string;
  input: Element;
}

/** The engine of one backend in one store. Everything is by key, unless it says otherwise. */
export interface Engine {
  readonly store: Store;
  /** Its `baseUrl`, while another backend is on screen. */
  aside?: string;
  /** The entities of every configuration that is used with the store. */
  readonly entities: Registry;
  /** The slice as last seen, with `pendingInitialData`. */
  slice: Slice;
  /** The slice that the server rendered, for parts of the page that hydrate late. */
  hydration?: Slice;
  /** `initialData` that a render has shown, but may not dispatch. */
  pendingInitialData: Loaded[];
  /** The session in which each `initialData` object, and each state of `Hydrate`, was first mounted. */
  readonly mountedInitialData: WeakMap<object, Session>;
  /** Goes up whenever what a reader sees may have changed. */
  version: number;
  /** The one counter that says what is newer. */
  stamp: number;
  /** Lists also read the key of their collection. */
  readonly readers: Map<string, Set<Reader>>;
  /** The entries that React has committed. Those that an `Activity` hides are no readers, but keep their data. */
  readonly committed: Set<{ readonly key: string }>;
  /** The keys of the records that show each one, through a relation. */
  readonly dependents: Map<string, Set<string>>;
  readonly forms: Map<string, Set<FormPart>>;
  /** A poll has no `stop` once its wait is over. `failures` counts the loads that have failed in a row. */
  readonly polls: Map<string, { interval: number; failures: number; stop?: () => void }>;
  /** When each key that nothing may need is due for collection. */
  readonly expiry: Map<string, number>;
  sweep?: { at: number; stop: () => void };
  /** Never true on a server. */
  hasMounted?: boolean;
  stopListening?: () => void;
  session: Session;
}

/** A time, by the clock of the server that has rendered a page. */
export interface Span {
  from: number;
  to: number;
}

/** What belongs to one user, and is dropped whole at a logout. */
export interface Session {
  readonly controller: AbortController;
  readonly login: Login;
  /** Each key's loads, the running one first. */
  readonly loads: Map<string, Load[]>;
  /** The pending writes, by stamp. */
  readonly writes: Map<number, Promise<Result<unknown>>>;
  readonly realIds: Map<Id, Id>;
  readonly suspensions: Map<string, Suspension>;
  /** The keys that were due for collection, and stay only because a relation points at them. */
  readonly held: Set<string>;
  /** The requests under way whose replies may have related records. */
  readonly attempts: Set<Attempt>;
  /** The secrets that drafts and writes have, by their marks. */
  readonly secrets: Map<string, unknown>;
  /** For each draft, the schema that has last been asked for its verdict. */
  readonly validators: Map<string, Validator>;
  /** The `initialData` that has differed from the store, and has been loaded for that, as JSON. */
  readonly doubted: Map<string, Set<string>>;
  /** For each stored record or list that is as `Hydrate` has left it, when the server read it. */
  readonly readAt: WeakMap<object, Span>;
  typing?: Typing;
  /** Whether it has dispatched an action. */
  hasStarted?: boolean;
}

/** A session in which nothing has happened. */
export const newSession = (): Session => ({
  controller: new AbortController(),
  login: {},
  loads: new Map(),
  writes: new Map(),
  realIds: new Map(),
  suspensions: new Map(),
  held: new Set(),
  attempts: new Set(),
  secrets: new Map(),
  validators: new Map(),
  doubted: new Map(),
  readAt: new WeakMap(),
});

/** A stamp that is later than all before it. */
export const nextStamp = (engine: Engine): number => ++engine.stamp;

function send<Name extends keyof Payloads>(engine: Engine, name: Name, payload: Payloads[Name]): void {
  const { store, aside, session } = engine;
  const meta = { ...(aside !== undefined && { aside }), ...(!session.hasStarted && { isFirst: true }) };
  session.hasStarted = true;
  const sent = { ...action(name, payload), meta };
  const inDevelopment = advice(() => process.env.NODE_ENV !== 'production' && dispatchAndFreeze);
  if (inDevelopment) inDevelopment(store, sent, () => engine.slice);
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
