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
  for (let high = table.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if ((table[middle]?.[0] as Keyed).key <= key) low = middle;
    else high = middle - 1;
  }
  const chunk = table[low] ?? [];
  let index = 0;
  for (let high = chunk.length; index < high;) {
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
  for (let [chunk, index] = seek(table, prefix); chunk < table.length; chunk++, index = 0) {
    for (let item; (item = table[chunk]?.[index++]);) {
      if (!item.key.startsWith(prefix)) return found;
      found.push(item);
    }
  }
  return found;
}

/** The keys whose items differ between two versions of a table. */
export function changedKeys(a: Table<Keyed>, b: Table<Keyed>): string[] {
  const keys: string[] = [];
  if (a === b) return keys;
  for (let i = 0, j = 0, x = 0, y = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j] && !x && !y) {
      i++;
      j++;
      continue;
    }
    const left = a[i]?.[x];
    const right = b[j]?.[y];
    const isPair = left === right || left?.key === right?.key;
    const isLeft = isPair || !right || (!!left && left.key < right.key);
    if (left !== right) keys.push(((isLeft ? left : right) as Keyed).key);
    if (isLeft && ++x === a[i]?.length) [i, x] = [i + 1, 0];
    if ((isPair || !isLeft) && ++y === b[j]?.length) [j, y] = [j + 1, 0];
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
export function store<T extends Keyed>(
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
  const chunk = (chunks[at] = writable(table[at] ?? [], copies));
  if (!item) chunk.splice(index, 1);
  else if (exists || !former) chunk[index] = item;
  else chunk.splice(index, 0, item);
  if (!chunk.length) chunks.splice(at, 1);
  if (chunk.length > MAX_CHUNK)
    chunks.splice(at, 1, chunk.slice(0, MAX_CHUNK / 2), chunk.slice(MAX_CHUNK / 2));
  return chunks;
}
