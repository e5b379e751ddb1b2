// The interface through which a backend's conventions are described.
import type { Fields } from '../paths/json';
import type { Id } from './keys';
import type { ArrayStyle, Query } from './urls/query';

/** A server's answer. */
export interface Reply {
  status: number;
  headers: Headers;
  /** The parsed JSON: `undefined` for an empty body, and the text of one that is not JSON, cut short for an error. */
  body: unknown;
  url: string;
}

/** The request that a part of a dialect is asked about. */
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
  /** The entity's relations, by the field that has their ids. All is in the app's spelling. */
  relations?: Record<string, { name: string; plural: string }>;
  /** The saved record, with its keys as on the wire. A create and a list have none. */
  record?: Fields;
  /** The list's filters, with the page's parameters unless a link gave them. */
  query: Query;
  method: string;
}

/** One page of a list. */
export interface Page {
  records: readonly unknown[];
  /** The next page's query or URL, or `null` after the last. Left out, it is found the built-in way. */
  next?: Query | string | null;
  /** How many records all pages hold. Left out, it is found the built-in way. */
  total?: number | null;
}

/** The parameters that ask for a page: one for its number, or one for the number of rows before it. */
export type PagingDialect = ({ page: string; offset?: undefined } | { offset: string; page?: undefined }) & {
  /** The name of the parameter for a page's size. An entry's `query` may set it. */
  limit?: string;
  /** How many rows a page has. It is sent as `limit`. */
  size?: number;
  /** The first page's number. Default: 1. */
  first?: number;
};

/**
 * A backend's conventions. Every part is optional, and a reader that returns `undefined` leaves the reply to
 * the built-in one.
 * @example const dialect: Dialect = { ...rails(), updateMethod: 'PUT' }
 */
export interface Dialect {
  /** Ends every path with `/`. */
  trailingSlash?: boolean;
  /** Ends every path, after an action's name too: `'.json'`. */
  suffix?: string;
  /** How a query's arrays are spelt. Default: `repeat`. */
  arrays?: ArrayStyle;
  /** How pages are asked for, where a reply has no link to the next. Default: `?page=2`. */
  paging?: PagingDialect;
  /** POSTs a child to its own collection, and not to its parent's. `writeRecord` then has to name the parent. */
  flatCreate?: boolean;
  /** Default: `PATCH`. */
  updateMethod?: 'PATCH' | 'PUT' | 'POST';
  /** What an update sends. Default: the whole `record` for `PUT`, and else the `changes`. */
  updateBody?: 'changes' | 'record';
  /** Whose parser reads a save with files, under `multipart()`. Default: any that takes `tasks[0][label]`. */
  multipart?: 'rails' | 'django' | 'php';
  /** camelCase in the app and snake_case on the wire, in bodies, queries and error paths. */
  snakeCase?: boolean;
  /** The same with `due-on` on the wire, and in an entity's URL segment too. */
  dashes?: boolean;
  /** Headers for one request. Those that are `undefined` are left out. */
  headers?: (context: DialectContext) => Record<string, string | undefined> | undefined;
  /** The body of a create or an update. `FormData`, `URLSearchParams` and a `Blob` are sent as they are. */
  writeRecord?: (fields: Fields, context: DialectContext) => unknown;
  /** The record in a reply that has a body. */
  readRecord?: (reply: Reply, context: DialectContext) => unknown;
  /** The first page's query. */
  firstPage?: Query;
  /** The page in a reply. */
  readList?: (reply: Reply, context: DialectContext) => Page | undefined;
  /** The records that lie beside a reply's main data, by entity name. Default: the arrays under their plurals. */
  included?: (reply: Reply, context: DialectContext) => Record<string, readonly unknown[]> | undefined;
  /** Whether a reply with a 2xx status is a refusal. */
  isError?: (reply: Reply, context: DialectContext) => boolean | undefined;
  /** The message in a refusal, and the fields' messages by path. */
  readError?: (
    reply: Reply,
    context: DialectContext,
  ) => { message?: string; fieldErrors?: Record<string, string> } | undefined;
}
