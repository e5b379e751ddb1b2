'use client';
// The hooks: each keeps one observer for as long as its entry means the same target.
import { useMemo, useRef, useSyncExternalStore } from 'react';
import { coreOf, targetOf } from '../client/client';
import type { EntityListState } from '../state/entity-list-state';
import type { EntityState } from '../state/entity-state';
import type { ListEntry, RecordEntry } from '../client/entries';
import type { Entry } from '../engine/entry';
import { Observer, previousKeyOf } from '../state/observer';
import type { EntityName, IncludeOf, ListName, RecordOf } from '../client/register';
import type { State } from '../state/state';
import { suspend } from '../state/suspense';
import { useClient } from './container';

function useEntry(name: string, given: object, list: boolean, suspends?: typeof suspend): State<unknown> {
  const entry: Entry = given;
  const core = coreOf(useClient());
  const target = targetOf(core, name, entry, list);
  const last = useRef<Observer>(undefined);
  const observer = useMemo(() => {
    /* eslint-disable react-hooks/refs -- it only says which list `keepPrevious` starts from */
    const previousKey = previousKeyOf(last.current, core.engine, target, entry);
    const next = new Observer(core.engine, target, entry, {
      previousKey,
      suspends: suspends !== undefined,
    });
    last.current = next;
    /* eslint-enable react-hooks/refs */
    return next;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `update` takes the rest
  }, [core, target.entity, target.key, target.view]);
  observer.update(target, entry);
  const state = useSyncExternalStore(observer.subscribe, observer.snapshot, observer.serverSnapshot);
  suspends?.(observer, state);
  return state;
}

/**
 * One record, or with `create` a draft for a new one.
 * @example const note = useEntity('note', { id, parentId: boardId, load: true })
 */
export function useEntity<N extends EntityName, V = RecordOf<N>>(
  name: N,
  entry: RecordEntry<RecordOf<N>, V, IncludeOf<N>> = {},
): EntityState<RecordOf<N>, V | null> {
  return useEntry(name, entry, false) as EntityState<RecordOf<N>, V | null>;
}

/**
 * A list of records. Components that ask for the same list share one request.
 * @example const notes = useEntityList('notes', { parentId: boardId, load: true })
 */
export function useEntityList<N extends ListName, V = RecordOf<N>[]>(
  name: N,
  entry: ListEntry<RecordOf<N>, V, IncludeOf<N>> = {},
): EntityListState<RecordOf<N>, V | null> {
  return useEntry(name, entry, true) as EntityListState<RecordOf<N>, V | null>;
}

/**
 * One record, which always has a value: it suspends while it loads, and throws a `ReflorpError` if that fails.
 * @example const { title } = useSuspenseEntity('board', { id }).value
 */
export function useSuspenseEntity<N extends EntityName, V = RecordOf<N>>(
  name: N,
  entry: Omit<RecordEntry<RecordOf<N>, V, IncludeOf<N>>, 'load' | 'create' | 'draftKey' | 'onCreate'> = {},
): EntityState<RecordOf<N>, V> {
  return useEntry(name, { ...entry, load: true, create: false }, false, suspend) as EntityState<
    RecordOf<N>,
    V
  >;
}

/**
 * A list that always has a value: it suspends while it loads, and throws a `ReflorpError` if that fails.
 * @example const notes = useSuspenseEntityList('notes', { parentId: boardId })
 */
export function useSuspenseEntityList<N extends ListName, V = RecordOf<N>[]>(
  name: N,
  entry: Omit<ListEntry<RecordOf<N>, V, IncludeOf<N>>, 'load'> = {},
): EntityListState<RecordOf<N>, V> {
  return useEntry(name, { ...entry, load: true }, true, suspend) as EntityListState<RecordOf<N>, V>;
}
