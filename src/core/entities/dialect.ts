// The interface through which a backend's conventions are described.
import type { Fields } from '../json/json';
import type { Id } from './keys';
import type { ArrayStyle, Query } from './urls/query';

/** A relation, as a dialect sees it. */
export type RelationContext = {
  name: string;
  /** The related entity's plural. Of several entities, it is the one that the request chooses. */
  plural: string;
  /** The URL of that entity's collection. */
  url?: string;
  /** For a relation to several entities, the field that says which. */
  typeKey?: string;
};

/** A server's answer. */
export interface Reply {
  status: number;
  headers: Headers;
  /**
   * The parsed JSON, or `undefined` for an empty body. A body that is not JSON is text, truncated in an error reply.
   */
  body: unknown;
  url: string;
}

/** The request that a dialect's function is called for. */
export interface DialectContext {
  entity: string;
  plural: string;
  /** The field that holds a record's id. */
  idField: string;
  /** Absent for a list, a create and a singleton. */
  id: Id | undefined;
  parentId: Id | undefined;
  /** In a create under `flatCreate`, the parent that the body has to name. */
  parent?: { entity: string; plural: string; url: string };
  /** The entity's relations, by the field that holds their ids. All names are in the app's spelling. */
  relations?: Record<string, RelationContext>;
  /** The saved record, with its keys as on the wire. A create and a list have none. */
  record?: Fields;
  /** The list's filters, with the page's parameters unless a link gave them. */
  query: Query;
  method: string;
}

/** One page of a list. */
export interface Page {
  records: readonly unknown[];
  /** The next page's query or URL, or `null` after the last page. If omitted, Reflorp looks for it in the reply. */
  next?: Query | string | null;
  /** The number of records on all pages. If omitted, Reflorp looks for it in the reply. */
  total?: number | null;
}

/** The query parameters for paging. Name either `page` (a page number) or `offset` (the number of rows to skip). */
export type PagingDialect = ({ page: string; offset?: undefined } | { offset: string; page?: undefined }) & {
  /** The name of the parameter for a page's size. An entry's `query` may set it. */
  limit?: string;
  /** How many rows a page has. It is sent as `limit`. */
  size?: number;
  /** The first page's number. Default: 1. */
  first?: number;
};

/**
 * A backend's conventions. Every part is optional. If a function that reads replies returns `undefined`, Reflorp reads
 * the reply in its default way.
 * @example const dialect: Dialect = { ...rails(), updateMethod: 'PUT' }
 */
export interface Dialect {
  /** Ends every path with `/`. With `'lists'`, only a collection's path ends so: `/notes/`, but `/notes/2`. */
  trailingSlash?: boolean | 'lists';
  /** Ends every path, after an action's name too: `'.json'`. */
  suffix?: string;
  /** How a query's arrays are spelt. Default: `repeat`. */
  arrays?: ArrayStyle;
  /** Where a reply has its content, and what wraps a write. Each is a dotted path, and replaces a guess. */
  envelope?: {
    /** The rows of a list. */
    records?: string;
    /** A single record. */
    record?: string;
    /** How many rows all pages have. */
    total?: string;
    /** Where the fields go in the body of a create or an update. `writeRecord` replaces it. */
    body?: string;
  };
  /** Dotted paths: to a refusal's list of errors, and from each error to its field and its text. */
  errors?: { list: string; field?: string; message: string };
  /** The parameter that filters a list by `parentField`: `'filter[{field}][_eq]'`. Default: the field's name. */
  parentFilter?: string;
  /** Options that every entity has, unless the entity or the configuration sets them. */
  entityDefaults?: {
    idField?: string;
    scope?: readonly string[];
    queries?: { list?: object; single?: object; create?: object; update?: object; del?: object };
  };
  /** How pages are asked for, where a reply has no link to the next. Default: `?page=2`. */
  paging?: PagingDialect;
  /** POSTs a child to its own collection, and not to its parent's. `writeRecord` then has to name the parent. */
  flatCreate?: boolean;
  /** Default: `PATCH`. */
  updateMethod?: 'PATCH' | 'PUT' | 'POST';
  /** What an update sends. Default: the whole `record` for `PUT`, and else the `changes`. */
  updateBody?: 'changes' | 'record';
  /** The framework that parses a save with files, under `multipart()`. Default: any that accepts `tasks[0][label]`. */
  multipart?: 'rails' | 'django' | 'php';
  /** camelCase in the app and snake_case on the wire, in bodies, queries and error paths. */
  snakeCase?: boolean;
  /** camelCase in the app and dashes (`due-on`) on the wire. It also applies to an entity's URL segment. */
  dashes?: boolean;
  /** Headers for one request. A header whose value is `undefined` is left out. */
  headers?: (context: DialectContext) => Record<string, string | undefined> | undefined;
  /** The body of a create or an update. `FormData`, `URLSearchParams` and a `Blob` are sent as they are. */
  writeRecord?: (fields: Fields, context: DialectContext) => unknown;
  /** The record in a reply that has a body. */
  readRecord?: (reply: Reply, context: DialectContext) => unknown;
  /** The first page's query. */
  firstPage?: Query;
  /** The page in a reply. */
  readList?: (reply: Reply, context: DialectContext) => Page | undefined;
  /** The side-loaded records in a reply, by entity name. Default: the arrays under the entities' plurals. */
  included?: (reply: Reply, context: DialectContext) => Record<string, readonly unknown[]> | undefined;
  /** Whether a reply with a 2xx status is a refusal. */
  isError?: (reply: Reply, context: DialectContext) => boolean | undefined;
  /** The message in a refusal, and the fields' messages by path. */
  readError?: (
    reply: Reply,
    context: DialectContext,
  ) => { message?: string; fieldErrors?: Record<string, string> } | undefined;
}
