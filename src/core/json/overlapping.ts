// Finds the paths that overlap a path. A draft may have thousands of edits and errors, so comparing each with each would
// take too long.
import { type Path, overlaps } from './path';

/** A path, or something that has one, such as an edit. */
type Placed = Path | { readonly path: Path };

/** The items at and below one path. `ending` and `below` are worked out when a search first passes through it. */
interface Branch<T> {
  items: readonly T[];
  ending?: T[];
  below?: Map<string, Branch<T>>;
}

/** Up to this many items, a plain search is quicker than an index. */
const FEW = 8;

const indexes = new WeakMap<object, Branch<Placed>>();

const pathOf = (item: Placed): Path => ('path' in item ? item.path : item);

function split<T extends Placed>(branch: Branch<T>, depth: number): void {
  const ending: T[] = [];
  const below = new Map<string, { items: T[] }>();
  for (const item of branch.items) {
    const key = pathOf(item)[depth];
    if (key === undefined) ending.push(item);
    else if (below.has(key)) below.get(key)?.items.push(item);
    else below.set(key, { items: [item] });
  }
  Object.assign(branch, { ending, below });
}

/** The items that are above, at or below a path. The array is indexed on first use, so it must not change afterwards. */
export function overlapping<T extends Placed>(items: readonly T[], path: Path): readonly T[] {
  if (items.length <= FEW) return items.filter((item) => overlaps(pathOf(item), path));
  let branch = (indexes.get(items) ?? { items }) as Branch<T>;
  indexes.set(items, branch);
  const above: T[] = [];
  for (const [depth, key] of path.entries()) {
    if (!branch.below) split(branch, depth);
    above.push(...(branch.ending as T[]));
    branch = branch.below?.get(key) ?? { items: [] };
  }
  return above.length ? [...above, ...branch.items] : branch.items;
}

/** Whether any of the items is above, at or below a path. */
export const touches = (items: readonly Placed[], path: Path): boolean => overlapping(items, path).length > 0;
