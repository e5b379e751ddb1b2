// Identity. Keys sort so that whatever belongs together shares a prefix:
//
//   board:1/note:2       a record, in the collection board:1/note
//   board:1/note?done=1  a list of that collection
//   board:1/note?#page=2 a list with a `path` or a `page`
//   board:1/note+a       a create draft for it, with the draftKey "a"
//   note?done=1@board:1  a list of a flat entity, whose records are keyed without their parent

/** A record's id. `7` and `'7'` are the same one. */
export type Id = string | number;

/** Marks the id of an optimistic row, until the server has given its own. */
export const TEMPORARY = 'reflorp-new-';

/** Whether an id is an optimistic row's. */
export const isTemporary = (id: unknown): boolean => typeof id === 'string' && id.startsWith(TEMPORARY);

/** Escapes the characters that give a key its structure. */
export function escapeId(id: Id): string {
  const text = `${id}`;
  // This runs for each row, and looking is much quicker than replacing nothing.
  return /[%/:?+@]/.test(text) ? text.replace(/[%/:?+@]/g, encodeURIComponent) : text;
}

/** The key of one record of a collection. */
export const recordKey = (collection: string, id: Id): string => `${collection}:${escapeId(id)}`;

/** The id in a record's key, as text. */
export const idOfKey = (key: string): string => decodeURIComponent(key.slice(key.lastIndexOf(':') + 1));

/** An id as a text and, if it is one, as a number. Looking for those is much quicker than converting a list's ids. */
export function formsOf(id: Id): Id[] {
  const text = `${id}`;
  return `${Number(text)}` === text ? [text, Number(text)] : [text];
}

/** Whether some ids have this one. */
export const includesId = (ids: readonly Id[], id: Id): boolean =>
  formsOf(id).some((form) => ids.includes(form));

/** What a key says. */
export interface KeyParts {
  collection: string;
  entity: string;
  /** `:` for a record, `?` for a list and `+` for a create draft. */
  mark: string;
  /** The escaped id, query string or draft key. */
  rest: string;
  /** The parent's key, where the key has one. */
  parent: string | undefined;
}

/** Takes a key apart. */
export function parseKey(key: string): KeyParts {
  const [, collection = '', nested, entity = '', mark = '', rest = '', flat] =
    /^((?:([^@]*)\/)?([^/:?+@]*))([:?+])([^/@]*)(?:@(.*))?$/s.exec(key) ?? [];
  return { collection, entity, mark, rest, parent: flat ?? nested };
}

/** The collection of a record's key. */
export const collectionOf = (key: string): string => key.slice(0, key.lastIndexOf(':'));

/** Whether a list's key has a query, a path or a page, so that only the server knows which records belong in it. */
export const isFiltered = (key: string): boolean => parseKey(key).rest !== '';

/** Whether a list's key has a `page`. */
export const isNumbered = (key: string): boolean => /#.*page=/.test(parseKey(key).rest);

/** A key once the record at `from`, which it may be or lie under, has the key `to`. */
export const renameKey = (key: string, from: string, to: string): string =>
  key
    .split('@')
    .map((part) => (part === from || part.startsWith(`${from}/`) ? to + part.slice(from.length) : part))
    .join('@');

/** The query string in a target's `view`. */
export const queryOf = (view: string): string => view.replace(/@.*/s, '');
