// Gives an array's rows React keys that follow them, and keeps those keys out of the data.
import { matchRows } from '../../edits/rows';
import type { Id } from '../../entities/keys';
import { type Moves, followErrors } from '../../paths/errors';
import { isArray, own } from '../../paths/json';
import type { Path } from '../../paths/path';
import type { FormView } from '../../state/form-link';
import { type View, keep } from './view';

/** An array as it was last seen, with its keys. */
interface KeyedRows {
  items: readonly unknown[];
  keys: readonly number[];
  nextKey: number;
}

const NO_ROWS: KeyedRows = { items: [], keys: [], nextKey: 0 };

/** The array at a path. Anything else counts as an empty one. */
export function itemsAt(view: View, path: Path): readonly unknown[] {
  const items = view.valueAt(path);
  return isArray(items) ? items : NO_ROWS.items;
}

/** The keys of one form's arrays. */
export class RowKeys {
  #byPath: Record<string, KeyedRows> = {};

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
    const former = this.#rowsAt(path);
    let { nextKey } = former;
    const moved = moves.map((from) => former.keys[from] ?? nextKey++);
    const keys = keep(former.keys, moved);
    const name = path.join('.');
    const outer = Object.entries(this.#byPath).filter(
      ([other]) => `${name}.`.startsWith(`${other}.`) || !other,
    );
    this.#byPath = {
      ...(keys === former.keys ? this.#byPath : followErrors(this.#byPath, path, moves)),
      ...Object.fromEntries(outer),
      [name]: { items, keys, nextKey },
    };
    return keys;
  }

  #rowsAt(path: Path): KeyedRows {
    return (own(this.#byPath, path.join('.')) as KeyedRows | undefined) ?? NO_ROWS;
  }
}

/** The id and the React key of each of a list's rows, in the order in which the list shows them after its `then`. */
export function rowsOf({ records, ids, keys, idField }: NonNullable<FormView['list']>): [id: Id, key: Id][] {
  const keysById = new Map(ids.map((id, index) => [id, keys[index]]));
  const shownIds = isArray(records) ? records.map((row) => own(row, idField) as Id) : [];
  return shownIds.map((id) => [id, keysById.get(id) ?? id]);
}
