'use client';
// Adds, removes and moves the rows of an array.
import { useMemo } from 'react';
import type { PathName } from './plain/state';
import { itemsAt, keysAt, moveKeys } from './row-keys';
import { type Picker, emit, useView } from './scope';
import { useScope } from './use-entity-field';

/** An array of a form. A row's key, focus and errors follow it. */
export interface EntityArray<Item = unknown> {
  /** A React key for each row. */
  keys: readonly number[];
  append: (item: Item) => void;
  insert: (index: number, item: Item) => void;
  remove: (index: number) => void;
  /** Does nothing if either index is outside the array. */
  move: (from: number, to: number) => void;
}

const pickKeys: Picker<readonly number[]> = (view, path, _, root) => keysAt(root, view, path);

/**
 * The array at a path of the nearest `EntityData`. The component renders again only as rows come, go or move.
 * @example const { append, move } = useEntityArray<Task>('checklist')
 */
export function useEntityArray<Item = unknown>(path: PathName = ''): EntityArray<Item> {
  const { scope, step, path: full } = useScope(path);
  if (!scope) throw new Error('useEntityArray needs an EntityData above this component.');
  const { root } = scope;
  const keys = useView(root, full, pickKeys);
  const methods = useMemo(() => {
    /** `change` rearranges the rows' indexes, and -1 stands for the new item. */
    const rearrange = (change: (order: number[]) => unknown, item?: Item): void => {
      const view = root.read();
      const former = itemsAt(view, full);
      const moves = keysAt(root, view, full).map((_, index) => index);
      if (!change(moves)) return;
      const items = moves.map((from) => (from < 0 ? item : former[from]));
      moveKeys(root, full, items, moves);
      emit(scope, 'onChange', step, items, moves);
    };
    return {
      append: (item: Item) => rearrange((order) => order.push(-1), item),
      insert: (index: number, item: Item) => rearrange((order) => order.splice(index, 0, -1), item),
      remove: (index: number) => rearrange((order) => index in order && order.splice(index, 1)),
      move: (from: number, to: number) =>
        rearrange((order) => from in order && to in order && order.splice(to, 0, ...order.splice(from, 1))),
    };
  }, [scope, root, step, full]);
  return useMemo(() => ({ keys, ...methods }), [keys, methods]);
}
