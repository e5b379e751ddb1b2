'use client';
// Adds, removes and moves the rows of an array.
import { useEffect, useMemo } from 'react';
import type { FieldError } from '../core/json/errors';
import { type InputPart, findGaps } from './binding/blanks';
import { registerPart } from './binding/parts';
import { placeErrors } from './binding/place-errors';
import { itemsAt } from './binding/row-keys';
import { type Picker, emit, useView } from './binding/scope';
import { useScope } from './binding/use-binding';
import { errorAt, isAwaited, keep } from './binding/view';
import type { PathName } from './plain/state';

/** An array of a form. A row's key, focus and errors follow it. */
export interface EntityArray<Item = unknown> {
  /** A React key for each row. */
  keys: readonly number[];
  /** The array's own error, or a row's error that no field shows. Once this is read, `draft.reason` leaves it out. */
  readonly error?: FieldError | undefined;
  append: (item: Item) => void;
  insert: (index: number, item: Item) => void;
  remove: (index: number) => void;
  /** Does nothing if either index is outside the array. */
  move: (from: number, to: number) => void;
}

const pickKeys: Picker<readonly number[]> = (view, path, _, root) => root.rowKeys.at(view, path);

const pickError: Picker<FieldError | undefined> = (view, path, former) => keep(former, errorAt(view, path));

/**
 * The array at a path of the nearest `EntityData`. The component renders again only as rows come, go or move,
 * or its error changes.
 * @example const { append, move } = useEntityArray<Task>('checklist')
 */
export function useEntityArray<Item = unknown>(path: PathName = ''): EntityArray<Item> {
  const { scope, step, path: full } = useScope(path);
  if (!scope) throw new Error('useEntityArray needs an EntityData above this component.');
  const { root } = scope;
  const keys = useView(root, full, pickKeys);
  const error = useView(root, full, pickError);
  const part = useMemo((): InputPart => ({ name: full.join('.'), findGaps, isArray: true }), [full]);
  useEffect(() => registerPart(root.link, part), [root, part]);
  const methods = useMemo(() => {
    /** `change` gives the rows' indexes in their new order, where -1 stands for the new item. */
    const rearrange = (change: (order: number[]) => number[], item?: Item): void => {
      const view = root.read();
      const former = itemsAt(view, full);
      const order = root.rowKeys.at(view, full).map((_, index) => index);
      const moves = change(order);
      if (moves === order || isAwaited(view, full)) return;
      const items = moves.map((from) => (from < 0 ? item : former[from]));
      root.rowKeys.move(full, items, moves);
      emit(scope, 'onChange', step, items, moves);
    };
    const without = (order: number[], index: number): number[] => order.filter((row) => row !== order[index]);
    const withRow = (order: number[], index: number, row: number): number[] => [
      ...order.slice(0, index),
      row,
      ...order.slice(index),
    ];
    return {
      append: (item: Item) => rearrange((order) => [...order, -1], item),
      insert: (index: number, item: Item) => rearrange((order) => withRow(order, index, -1), item),
      remove: (index: number) => rearrange((order) => (index in order ? without(order, index) : order)),
      move: (from: number, to: number) =>
        rearrange((order) =>
          from in order && to in order ? withRow(without(order, from), to, order[from] as number) : order,
        ),
    };
  }, [scope, root, step, full]);
  return useMemo(
    () => ({
      keys,
      ...methods,
      get error() {
        Object.assign(part, { placeErrors });
        return error;
      },
    }),
    [keys, methods, part, error],
  );
}
