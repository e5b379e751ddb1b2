// Gives an array's rows React keys that follow them, and keeps those keys out of the data.
import type { Id } from '../../core/entities/keys';
import type { FormView } from '../../core/host';
import { type Moves, destinationsOf } from '../../core/json/errors';
import { isArray, own } from '../../core/json/json';
import type { Path } from '../../core/json/path';
import { matchRows } from '../../core/merging/rows';
import { type View, keep } from './view';

/** A path's array as it was last seen, with its keys. */
interface KeyedRows {
  items: readonly unknown[];
  keys: readonly number[];
  nextKey: number;
  /** The paths below it, by their next key. */
  below: Map<string, KeyedRows>;
}

const NONE: readonly never[] = [];

const noRows = (): KeyedRows => ({ items: NONE, keys: NONE, nextKey: 0, below: new Map() });

/** The array at a path. Anything else counts as an empty one. */
export function itemsAt(view: View, path: Path): readonly unknown[] {
  const items = view.valueAt(path);
  return isArray(items) ? items : NONE;
}

/** The keys of one form's arrays. */
export class RowKeys {
  readonly #root = noRows();

  /**
   * The keys of an array's rows. After a change from outside the form, a row keeps its key if its content is found
   * again. Any other row takes the key at its index, if that key is free.
   */
  at(view: View, path: Path): readonly number[] {
    const items = itemsAt(view, path);
    const former = this.#rowsAt(path);
    if (items === former.items) return former.keys;
    const matches = matchRows(former.items, items);
    const taken = new Set(matches);
    const moves = matches.map((from, index) => (from < 0 && !taken.has(index) ? index : from));
    return this.move(path, items, moves);
  }

  /** Notes that an array's rows have been rearranged, and gives their keys. Arrays inside a row keep theirs too. */
  move(path: Path, items: readonly unknown[], moves: Moves): readonly number[] {
    const rows = this.#rowsAt(path);
    const keys = keep(
      rows.keys,
      moves.map((from) => rows.keys[from] ?? rows.nextKey++),
    );
    if (keys !== rows.keys) {
      const stayed = [...rows.below].flatMap(([from, inner]) => {
        const to = destinationsOf(moves).get(Number(from));
        return to === undefined ? [] : [[`${to}`, inner] as const];
      });
      rows.below = new Map(stayed);
    }
    Object.assign(rows, { items, keys });
    return keys;
  }

  #rowsAt(path: Path): KeyedRows {
    return path.reduce(({ below }, key) => {
      const rows = below.get(key) ?? noRows();
      below.set(key, rows);
      return rows;
    }, this.#root);
  }
}

/** The id and the React key of each of a list's rows, in the order in which the list shows them after its `then`. */
export function rowsOf({ records, ids, keys, idField }: NonNullable<FormView['list']>): [id: Id, key: Id][] {
  const keysById = new Map(ids.map((id, index) => [id, keys[index]]));
  const shownIds = isArray(records) ? records.map((row) => own(row, idField) as Id) : [];
  return shownIds.map((id) => [id, keysById.get(id) ?? id]);
}
