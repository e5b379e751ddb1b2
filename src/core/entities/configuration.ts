// What an app declares.
import type { StandardSchema } from '../json/standard-schema';
import type { Dialect } from './dialect';
import type { Id } from './keys';
import type { Messages } from './messages';
import type { Plugin } from './plugin';
import type { Relation } from './relation';
import type { Uploads } from './uploads';
import type { Query } from './urls/query';

type HeaderValues = Record<string, string | null | undefined> | Headers;

/** How requests are sent. */
export interface RequestOptions {
  /** How reads use a browser's cache. Default: `no-cache`, which always asks the server. */
  cache?: RequestCache;
  /** Passed on to `fetch`, whose default is `same-origin`. */
  credentials?: RequestCredentials;
  /** Replaces the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Headers, or a function that gives them for each request. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  /** Milliseconds until a request fails, its body included. `0` turns it off. Default: 30,000. */
  timeout?: number;
  /** The most bytes that a reply may have. A larger reply is a `parse` failure. Default: 100,000,000. */
  maxBytes?: number;
  /** By default reads follow a redirect. Writes fail, since `fetch` would resend them elsewhere or as a GET. */
  redirect?: RequestRedirect;
  /** Renews the login after a 401. Parallel 401s share one call, and each request is then repeated once. */
  onUnauthorized?: () => unknown;
}

/** Options that are set for all entities, or for one. */
export interface SharedOptions {
  /** The backend's conventions. An entity's dialect replaces the shared one. */
  dialect?: Dialect;
  /** Milliseconds for which loaded data is not loaded again. Default: 0. */
  staleTime?: number;
  /** Milliseconds for which unused data stays in the store. Default: 300,000. */
  gcTime?: number;
  /** How many times a read is retried after a temporary failure. Default: 2. */
  retry?: number;
  /** Reloads stale entries when the page gets the focus. Default: off. */
  refetchOnFocus?: boolean;
  /** Reloads stale entries when the network returns. Default: off. */
  refetchOnReconnect?: boolean;
  /** Shows a write before the server has confirmed it. Default: off. */
  optimistic?: boolean;
  /**
   * Makes the server refuse a save that would overwrite someone else's, by `If-Match` or a version field. Default: off.
   */
  lock?: 'etag' | { field: string } | false;
  /**
   * Reloads a record if a write's reply does not show the result, to detect fields that the server ignored. Default:
   * on.
   */
  readBack?: boolean;
  /**
   * Sends the schema's output for the changed fields (trimmed, coerced, stripped), not the typed values. Default: off.
   */
  sendParsed?: boolean;
  /** Lets a draft take files: `multipart()` or `uploadFirst(…)` of `reflorp/uploads`. */
  uploads?: Uploads;
  /**
   * The query keys that choose which record an id means: `['locale']`. Each value is a record of its own, with its own
   * draft, and the keys go with all of its requests.
   */
  scope?: readonly string[];
}

/** Carries a record's type, and nothing at run time. Made by {@link typeOf}. */
export type TypeOf<T> = {
  readonly record?: T;
};

/** One kind of record. */
export interface EntityOptions extends SharedOptions {
  /** The name of its lists, and its URL segment. Default: the name with `s`. */
  plural?: string;
  /** The entity that it is nested under, or several possible ones. */
  parent?: string | readonly string[];
  /** The starting draft in create mode. */
  defaults?: object;
  /** The field that holds the id. Default: `id`. */
  idField?: string;
  /** A URL segment other than the plural. */
  path?: string;
  /** Leaves the parent out of a single record's URL: `/notes/2`. */
  shallow?: boolean;
  /** For backends without nested routes: `'boardId'` lists `/notes?boardId=1`, and a create sends that field. */
  parentField?: string;
  /** A record with no id and no list, such as `/me`. */
  singleton?: boolean;
  /** A fixed query by kind of request: `{ single: { context: 'edit' }, del: { force: true } }`. */
  queries?: { [Name in Flag]?: object };
  /** Puts a created or pushed record at the start of its lists. Default: off, which puts it at the end. */
  newestFirst?: boolean;
  /** Fields, such as JSON columns, whose inner keys the dialect never renames. */
  verbatim?: readonly string[];
  /** The fields that hold other records: `one` and `many` of `reflorp/relations`. */
  relations?: Record<string, Relation>;
  /** The query parameter that filters its list by ids, so that `include` can load many records with one request. */
  idsParam?: string;
  /** The parent or relations that become stale after a write, for example because they hold a counter. */
  touches?: readonly string[];
  /** Checks the draft before a save, and gives the record's type if `type` does not. */
  schema?: StandardSchema;
  /** The fields that only the server writes. They are never sent, and never block a save. */
  readOnly?: readonly string[];
  /** The fields whose typed values stay out of the slice and its actions. */
  secret?: readonly string[];
  /** The fields that the server rewrites or masks, so that they are never reported as unsaved: `['email', 'apiKey']`. */
  unchecked?: readonly string[];
  /** The record's type: `typeOf<Note>()`. */
  type?: TypeOf<unknown>;
}

/** An entity as `getUrl` sees it. */
export interface EntityConfiguration {
  entity: string;
  plural: string;
  /** The parent's configuration. If the entity has several possible parents, this is the parent of this request. */
  parentEntity?: EntityConfiguration;
  /** The same as `parentEntity`. */
  parentConfiguration?: EntityConfiguration;
}

/** One of the five kinds of request for an entity. */
export type Flag = 'create' | 'list' | 'single' | 'update' | 'del';

/** The request that `getUrl` is asked about. Its ids and query are not yet percent-encoded. */
export interface UrlRequest {
  entityConfiguration: EntityConfiguration;
  id: Id | false;
  parentId: Id | false;
  /** The id of each ancestor, by entity name. */
  parents: Record<string, Id>;
  query: Query;
  flags: [Flag];
  /** The built-in path with its query string, without `baseUrl`. */
  url: string;
}

/** An app's entities, and how to reach their backend. */
export interface Configuration extends SharedOptions {
  entities: Record<string, EntityOptions>;
  /** Goes before every path. Default: `''`. */
  baseUrl?: string;
  /** Gives a request's path with its query string, or `undefined` for the built-in one. */
  getUrl?: (request: UrlRequest) => string | undefined;
  request?: RequestOptions;
  /** The texts that users read, such as `english` of `reflorp/messages`. Default: English for developers. */
  messages?: Messages;
  /** What else runs with the store, such as `persist()` of `reflorp/persist`. */
  plugins?: readonly Plugin[];
}

/**
 * The declared entities' names. If a configuration has an inline function, TypeScript first checks it without knowing
 * any, and that check has to pass.
 */
type NamesIn<C extends Configuration> = [keyof C['entities']] extends [never]
  ? string
  : keyof C['entities'] & string;

/** Refuses a relation to an entity that is not declared. */
type Related<C extends Configuration> = {
  entities: Record<string, EntityOptions & { relations?: Record<string, Relation<NamesIn<C>>> }>;
};

/**
 * Keeps a configuration's exact type, for `Register`.
 * @example const configuration = defineConfiguration({ entities: { board: { type: typeOf<Board>() } } })
 */
export const defineConfiguration = <const C extends Configuration & Related<C>>(configuration: C): C =>
  configuration;

/**
 * Names a record's type.
 * @example note: { type: typeOf<Note>() }
 */
export const typeOf = <T extends object>(): TypeOf<T> => ({});
