// Gives an array's rows React keys that follow them, and keeps those keys out of the data.
import { type Moves, followErrors } from '../paths/errors';
import { isArray, own } from '../paths/json';
import { type Path, getIn } from '../paths/path';
import { matchRows } from '../paths/rows';
import type { Root } from './root';
import { type View, keep } from './view';

/** An array as it was last seen, with its keys. */
export interface Rows {
  items: readonly unknown[];
  keys: readonly number[];
  nextKey: number;
}

const NO_ROWS: Rows = { items: [], keys: [], nextKey: 0 };

/** The array at a path. Anything else counts as an empty one. */
export function itemsAt(view: View, path: Path): readonly unknown[] {
  const items = getIn(view.data, path);
  return isArray(items) ? items : NO_ROWS.items;
}

const rowsAt = (root: Root, path: Path): Rows =>
  (own(root.rows, path.join('.')) as Rows | undefined) ?? NO_ROWS;

/** Notes that an array's rows have been rearranged. Arrays inside a row keep their keys too. */
export function moveKeys(root: Root, path: Path, items: readonly unknown[], moves: Moves): Rows {
  const former = rowsAt(root, path);
  let { nextKey } = former;
  const rows = {
    items,
    keys: keep(
      former.keys,
      moves.map((from) => former.keys[from] ?? nextKey++),
    ),
    nextKey,
  };
  const name = path.join('.');
  const outer = Object.entries(root.rows).filter(([other]) => `${name}.`.startsWith(`${other}.`) || !other);
  root.rows = {
    ...(rows.keys === former.keys ? root.rows : followErrors(root.rows, path, moves)),
    ...Object.fromEntries(outer),
    [name]: rows,
  };
  return rows;
}

/** The keys of an array's rows. After a change from elsewhere they follow the content, or else stay in place. */
export function keysAt(root: Root, view: View, path: Path): readonly number[] {
  const items = itemsAt(view, path);
  const former = rowsAt(root, path);
  if (items === former.items) return former.keys;
  const matches = matchRows(former.items, items);
  const taken = new Set(matches);
  return moveKeys(
    root,
    path,
    items,
    matches.map((from, index) => (from < 0 && !taken.has(index) ? index : from)),
  ).keys;
}
