// A table holds items sorted by key, split into short chunks. A write copies only one chunk and the list of chunks.
// Comparing two versions skips the chunks that they share, and keys with a common prefix are adjacent.

/** Anything that a table can hold. */
export interface Keyed {
  readonly key: string;
}

/** Items sorted by key, in chunks that are never empty. */
export type Table<T extends Keyed> = readonly (readonly T[])[];

const MAX_CHUNK = 256;

/** The chunk in which `key` is, or would be. */
function chunkFor(table: Table<Keyed>, key: string): number {
  let low = 0;
  let high = table.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((table[middle]?.[0] as Keyed).key <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The place of a chunk's first item at or after `key`. */
function indexIn(chunk: readonly Keyed[], key: string): number {
  let low = 0;
  let high = chunk.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((chunk[middle] as Keyed).key < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The item with this key. */
export function find<T extends Keyed>(table: Table<T>, key: string): T | undefined {
  if (!table.length) return undefined;
  const chunk = table[chunkFor(table, key)] as readonly T[];
  const item = chunk[indexIn(chunk, key)];
  return item?.key === key ? item : undefined;
}

/** The items whose keys start with `prefix`. */
export function scan<T extends Keyed>(table: Table<T>, prefix = ''): T[] {
  const found: T[] = [];
  const first = chunkFor(table, prefix);
  // Comparing is much quicker than `startsWith`, and every key between `prefix` and `last` starts with the prefix.
  const last = `${prefix}\uffff`;
  for (let at = first; at < table.length; at++) {
    const chunk = table[at] as readonly T[];
    for (let index = at === first ? indexIn(chunk, prefix) : 0; index < chunk.length; index++) {
      const item = chunk[index] as T;
      if (item.key > last && !item.key.startsWith(prefix)) return found;
      found.push(item);
    }
  }
  return found;
}

/**
 * Returns a function that lists the keys of a table that pass a test. The results are cached per chunk, so do not pass
 * it a table that the current action is still changing in place.
 */
export function keysWhere(test: (key: string) => boolean): (table: Table<Keyed>) => string[] {
  const known = new WeakMap<object, string[]>();
  return (table) =>
    table.flatMap((chunk) => {
      const keys = known.get(chunk) ?? chunk.map(({ key }) => key).filter(test);
      known.set(chunk, keys);
      return keys;
    });
}

/** A place in a table. */
interface Cursor {
  table: Table<Keyed>;
  chunk: number;
  index: number;
}

function advance(cursor: Cursor): void {
  cursor.index++;
  if (cursor.index !== cursor.table[cursor.chunk]?.length) return;
  cursor.chunk++;
  cursor.index = 0;
}

/** The keys whose items differ between two versions of a table. */
export function changedKeys(before: Table<Keyed>, after: Table<Keyed>): string[] {
  const keys: string[] = [];
  if (before === after) return keys;
  const a: Cursor = { table: before, chunk: 0, index: 0 };
  const b: Cursor = { table: after, chunk: 0, index: 0 };
  while (a.chunk < before.length || b.chunk < after.length) {
    if (before[a.chunk] === after[b.chunk] && a.index === 0 && b.index === 0) {
      a.chunk++;
      b.chunk++;
      continue;
    }
    const left = before[a.chunk]?.[a.index];
    const right = after[b.chunk]?.[b.index];
    if (left && right && (left === right || left.key === right.key)) {
      if (left !== right) keys.push(left.key);
      advance(a);
      advance(b);
    } else if (left && (!right || left.key < right.key)) {
      keys.push(left.key);
      advance(a);
    } else {
      keys.push((right as Keyed).key);
      advance(b);
    }
  }
  return keys;
}

function writable<T>(array: readonly T[], copies: Set<unknown>): T[] {
  if (copies.has(array)) return array as T[];
  const copy = array.slice();
  copies.add(copy);
  return copy;
}

/**
 * The table with `item` at `key`, or without the key if there is no item. Arrays in `copies` were made by the current
 * action and are changed in place, so storing a large reply takes linear time.
 */
export function withItem<T extends Keyed>(
  table: Table<T>,
  key: string,
  item: T | undefined,
  copies: Set<unknown>,
): Table<T> {
  const at = chunkFor(table, key);
  const index = indexIn(table[at] ?? [], key);
  const former = table[at]?.[index];
  const exists = former?.key === key;
  if (exists ? former === item : !item) return table;

  const chunks = writable(table, copies);
  const chunk = writable(table[at] ?? [], copies);
  chunks[at] = chunk;
  if (!item) chunk.splice(index, 1);
  else if (exists || !former) chunk[index] = item;
  else chunk.splice(index, 0, item);
  if (!chunk.length) chunks.splice(at, 1);
  if (chunk.length > MAX_CHUNK) chunks.splice(at, 1, ...inChunks(chunk));
  return chunks;
}

const byKey = (a: Keyed, b: Keyed): number => (a.key < b.key ? -1 : 1);

/** Splits items into chunks that have room to grow. */
function inChunks<T>(items: readonly T[]): (readonly T[])[] {
  if (items.length <= MAX_CHUNK) return [items];
  const count = Math.floor(items.length / (MAX_CHUNK / 2));
  const size = Math.ceil(items.length / count);
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/** A copy of a chunk with some sorted items inserted in key order. */
function merged<T extends Keyed>(chunk: readonly T[], items: readonly T[]): T[] {
  const all = chunk.slice();
  items.forEach((item, count) => all.splice(indexIn(chunk, item.key) + count, 0, item));
  return all;
}

/** Adds one or more items whose keys are not yet in the table. They are sorted once, and inserted chunk by chunk. */
export function withNewItems<T extends Keyed>(table: Table<T>, given: Iterable<T>): Table<T> {
  const items = [...given].sort(byKey);
  if (!table.length) return inChunks(items);
  let taken = 0;
  return table.flatMap((chunk, at) => {
    const end = table[at + 1]?.[0]?.key;
    const from = taken;
    while (taken < items.length && (end === undefined || (items[taken] as T).key < end)) taken++;
    return taken === from ? [chunk] : inChunks(merged(chunk, items.slice(from, taken)));
  });
}
