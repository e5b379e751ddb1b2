// The keys of the slice. This is the only file that builds a key or takes one apart.
// Keys sort so that whatever belongs together shares a prefix:
//
//   board:1/note:2       a record, in the collection board:1/note
//   board:1/note?done=1  a list of that collection
//   board:1/note?#page=2 a list with a `path` or a `page`
//   board:1/note+a       a create draft for it, with the draftKey "a"
//   note?done=1@board:1  a list of a flat entity, whose records are keyed without their parent
//   page#locale=fr:2     a record in a scope. Each scope has a collection of its own

/** A record's id. `7` and `'7'` are the same id. */
export type Id = string | number;

/** What a key can name. */
export type KeyKind = 'record' | 'list' | 'create';

const MARKS = { record: ':', list: '?', create: '+' };

/** Starts the id of an optimistic row, until the server has given its own. */
export const TEMPORARY = 'reflorp-new-';

/** Whether an id is an optimistic row's. */
export const isTemporary = (id: unknown): boolean => typeof id === 'string' && id.startsWith(TEMPORARY);

/** Whether a name can be part of a key. */
export const isKeyName = (name: string): boolean => /^[^/:?+@]+$/.test(name);

/** Escapes the characters that give a key its structure. */
function escapeId(id: Id): string {
  const text = `${id}`;
  // This runs for each row, and a test is much quicker than a `replace` that finds nothing.
  return /[%/:?+@]/.test(text) ? text.replace(/[%/:?+@]/g, encodeURIComponent) : text;
}

/** The forms that an id can have: `'7'` and `7`. Searching for both is much quicker than converting a list's ids. */
export function formsOf(id: Id): Id[] {
  const text = `${id}`;
  return `${Number(text)}` === text ? [text, Number(text)] : [text];
}

/** Whether some ids include an id, in either form. */
export const includesId = (ids: readonly Id[], id: Id): boolean =>
  formsOf(id).some((form) => ids.includes(form));

/** The key prefix of a collection's records, lists or create drafts. */
export const prefixOf = (collection: string, kind: KeyKind): string => collection + MARKS[kind];

/** A collection's key prefixes for all three kinds, and for its scopes. */
export const prefixesOf = (collection: string): string[] =>
  [...Object.values(MARKS), '#'].map((mark) => collection + mark);

/** The key prefix of everything that is nested under a record. */
export const prefixUnder = (key: string): string => `${key}/`;

/** An entity's name as a collection has it. `scope` is a query string. */
export const scopedName = (name: string, scope: string): string => (scope ? `${name}#${scope}` : name);

const SCOPE = /#([^/:?+@]*=[^/:?+@]*)(?=[:?+])/g;

/** A key without its own scope and its parents'. */
export const withoutScopes = (key: string): string => key.replace(SCOPE, '');

/** A key whose scopes have only the query keys in `names`. */
export const narrowScopes = (key: string, names: readonly string[] = []): string =>
  key.replace(SCOPE, (_, scope: string) =>
    scopedName(
      '',
      scope
        .split('&')
        .filter((pair) => names.includes(decodeURIComponent(pair.replace(/=.*/, ''))))
        .join('&'),
    ),
  );

/** The values of a key's own scope, as texts. */
export const scopeOfKey = (key: string): Record<string, string> =>
  Object.fromEntries(new URLSearchParams(parseKey(key).scope));

const withOwner = (key: string, owner?: string): string => (owner ? `${key}@${owner}` : key);

/** The key of one record of a collection. */
export const recordKey = (collection: string, id: Id): string => `${collection}:${escapeId(id)}`;

/** The key of a create draft. `owner` is the parent's key, for a flat entity. */
export const createKey = (collection: string, draftKey: Id, owner?: string): string =>
  withOwner(`${collection}+${escapeId(draftKey)}`, owner);

/** The key of a list. `query` and `part` are query strings, and `part` holds the list's `path` and `page`. */
export const listKey = (collection: string, owner?: string, query = '', part = ''): string =>
  withOwner(`${collection}?${query}${part && `#${part}`}`, owner);

/** The keys of a collection's unfiltered lists: the list of all records, and a flat entity's list for one parent. */
export const unfilteredLists = (collection: string, owner?: string): string[] =>
  owner ? [listKey(collection), listKey(collection, owner)] : [listKey(collection)];

/** The parts of a key. */
export interface KeyParts {
  collection: string;
  entity: string;
  /** The query string of its scope, if it has one. */
  scope: string | undefined;
  kind: KeyKind;
  /** The escaped id, query string or draft key. */
  rest: string;
  /** The parent's key, where the key has one. */
  parent: string | undefined;
}

/** Takes a key apart. */
export function parseKey(key: string): KeyParts {
  const [, collection = '', nested, entity = '', scope, mark, rest = '', flat] =
    /^((?:([^@]*)\/)?([^/:?+@]*?)(?:#([^/:?+@]*=[^/:?+@]*))?)([:?+])([^/@]*)(?:@(.*))?$/s.exec(key) ?? [];
  const kind = mark === MARKS.record ? 'record' : mark === MARKS.list ? 'list' : 'create';
  return { collection, entity, scope, kind, rest, parent: flat ?? nested };
}

/** The collection in a record's key. */
export const collectionOf = (key: string): string => key.slice(0, key.lastIndexOf(':'));

/** The id in a record's key, as text. */
export const idOfKey = (key: string): string => decodeURIComponent(key.slice(key.lastIndexOf(':') + 1));

/** What narrows a list: its query string, and a `name=value` for its path and for its page. */
export function filtersOf(key: string): { query: string; parts: string[] } {
  const [query = '', part] = parseKey(key).rest.split('#');
  return { query, parts: part?.split('&') ?? [] };
}

/** Whether a list's key has a query, a path or a page, so that only the server knows which records belong in it. */
export const isFiltered = (key: string): boolean => parseKey(key).rest !== '';

/** A list's key without its query, its path and its page. */
export const withoutFilters = (key: string): string => key.replace(/\?[^@]*/, '?');

/** Whether a list's key has a `page`. */
export const isNumbered = (key: string): boolean => /#.*page=/.test(parseKey(key).rest);

/** The key prefix of all pages of a numbered list. For a flat entity, it also matches the pages of other parents. */
export const prefixOfPages = (key: string): string => key.replace(/page=\d+(@.*)?$/, 'page=');

/** Rewrites a key after a record's key has changed from `from` to `to`. Keys nested under the record change too. */
export const renameKey = (key: string, from: string, to: string): string =>
  key
    .split('@')
    .map((part) =>
      part === from || part.startsWith(prefixUnder(from)) ? to + part.slice(from.length) : part,
    )
    .join('@');

const MENTION = new RegExp(`[?+].*${TEMPORARY}`);

/**
 * Whether a key mentions a temporary id in a flat entity's parent, a query or a `draftKey`, where a search by the
 * record's key prefix would not find it.
 */
export const mentionsTemporaryId = (key: string): boolean => MENTION.test(key);

/** A key with a real id in the place of a temporary id. */
export const withRealId = (key: string, temporary: Id, id: Id): string =>
  key.replace(`${temporary}`, () => escapeId(id));

/** A view names one way to load a record: the query string, plus `@` and the alias if one such as `me` is used. */
export const viewOf = (query: string, alias: Id | undefined): string =>
  alias === undefined ? query : `${query}@${alias}`;

/** The query string in a view. */
export const queryOf = (view: string): string => view.replace(/@.*/s, '');
