// A table is its items in key order, cut into short chunks. A write copies one chunk and the list of chunks, two
// versions are compared by skipping the chunks that they share, and what has a common prefix lies together.

/** Anything that a table can hold. */
export interface Keyed {
  readonly key: string;
}

/** Items sorted by key, in chunks that are never empty. */
export type Table<T extends Keyed> = readonly (readonly T[])[];

const MAX_CHUNK = 256;

/** The chunk and the place in it of the first item at or after `key`. Past the end, the last chunk's end. */
function seek(table: Table<Keyed>, key: string): [chunk: number, index: number] {
  let low = 0;
  let high = table.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((table[middle]?.[0] as Keyed).key <= key) low = middle;
    else high = middle - 1;
  }
  const chunk = table[low] ?? [];
  let index = 0;
  high = chunk.length;
  while (index < high) {
    const middle = (index + high) >> 1;
    if ((chunk[middle] as Keyed).key < key) index = middle + 1;
    else high = middle;
  }
  return [low, index];
}

/** The item with this key. */
export function find<T extends Keyed>(table: Table<T>, key: string): T | undefined {
  if (!table.length) return undefined;
  const [chunk, index] = seek(table, key);
  const item = table[chunk]?.[index];
  return item?.key === key ? item : undefined;
}

/** The items whose keys start with `prefix`. */
export function scan<T extends Keyed>(table: Table<T>, prefix = ''): T[] {
  const found: T[] = [];
  const [firstChunk, firstIndex] = seek(table, prefix);
  for (let at = firstChunk; at < table.length; at++) {
    const chunk = table[at] as readonly T[];
    for (let index = at === firstChunk ? firstIndex : 0; index < chunk.length; index++) {
      const item = chunk[index] as T;
      if (!item.key.startsWith(prefix)) return found;
      found.push(item);
    }
  }
  return found;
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
    const left = before[a.chunk]?.[a.index];
    const right = after[b.chunk]?.[b.index];
    if (before[a.chunk] === after[b.chunk] && a.index === 0 && b.index === 0) {
      a.chunk++;
      b.chunk++;
    } else if (left && right && (left === right || left.key === right.key)) {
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
 * The table with `item` at `key`, or without the key. Arrays in `copies` were made by the action under way, and
 * are changed in place: that keeps a large reply linear.
 */
export function withItem<T extends Keyed>(
  table: Table<T>,
  key: string,
  item: T | undefined,
  copies: Set<unknown>,
): Table<T> {
  const [at, index] = seek(table, key);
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
  if (chunk.length > MAX_CHUNK)
    chunks.splice(at, 1, chunk.slice(0, MAX_CHUNK / 2), chunk.slice(MAX_CHUNK / 2));
  return chunks;
}
