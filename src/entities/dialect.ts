// The interface through which a backend's conventions are described.
import type { Fields } from '../paths/json';
import type { Id } from './keys';
import type { Query } from './query';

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

/**
 * A backend's conventions. Every part is optional, and a reader that returns `undefined` leaves the reply to
 * the built-in one.
 * @example const dialect: Dialect = { ...rails(), updateMethod: 'PUT' }
 */
export interface Dialect {
  /** Ends every path with `/`. */
  trailingSlash?: boolean;
  /** `PUT` sends the whole record, and loads it first if only a list's row is known. Default: `PATCH`. */
  updateMethod?: 'PATCH' | 'PUT' | 'POST';
  /** camelCase in the app and snake_case on the wire, in bodies, queries and error paths. */
  snakeCase?: boolean;
  /** Headers for one request. Those that are `undefined` are left out. */
  headers?: (context: DialectContext) => Record<string, string | undefined> | undefined;
  /** The body of a create or an update. */
  writeRecord?: (fields: Fields, context: DialectContext) => unknown;
  /** The record in a reply that has a body. */
  readRecord?: (reply: Reply, context: DialectContext) => unknown;
  /** The first page's query. */
  firstPage?: Query;
  /** The page in a reply. */
  readList?: (reply: Reply, context: DialectContext) => Page | undefined;
  /** Whether a reply with a 2xx status is a refusal. */
  isError?: (reply: Reply, context: DialectContext) => boolean | undefined;
  /** The message in a refusal, and the fields' messages by path. */
  readError?: (
    reply: Reply,
    context: DialectContext,
  ) => { message?: string; fieldErrors?: Record<string, string> } | undefined;
}
