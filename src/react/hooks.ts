'use client';
// The hooks: each keeps one observer for as long as its entry means the same target.
import { useCallback, useDebugValue, useInsertionEffect, useMemo, useRef, useSyncExternalStore } from 'react';
import { coreOf, targetOf } from '../core/client/core';
import type { ListEntry, RecordEntry } from '../core/client/entries';
import type { EntityName, IncludeOf, ListName, RecordOf } from '../core/client/register';
import { noteCaller } from '../core/engine/callers';
import type { Entry } from '../core/engine/types/entry';
import { configure } from '../core/entities/registry';
import type { Target } from '../core/entities/target';
import { inDevelopment } from '../core/helpers/development';
import type { EntityListState } from '../core/observers/entity-list-state';
import type { EntityState } from '../core/observers/entity-state';
import { Observer, previousKeyOf } from '../core/observers/observer';
import type { State } from '../core/observers/state';
import { SUSPENDING, suspend } from '../core/observers/suspense';
import type { Suspending } from '../core/observers/view';
import { useClient, useConfiguration, useSupply } from './context';
import { canHide } from './effects';
import { keepForNextTry } from './waiting-stores';

/** The state object of an entry. `locate` finds the entry's target, by default among the declared entities. */
export function useEntry(
  name: string,
  entry: Entry,
  list: boolean,
  suspense?: Suspending,
  locate = targetOf,
): State<unknown> {
  const { client, prefetched } = useSupply();
  const core = coreOf(client);
  const target = locate(core, name, entry, list);
  const asked = { target, entry, prefetched };
  const last = useRef<Observer>(undefined);
  const observer = useMemo(() => {
    // eslint-disable-next-line react-hooks/refs -- it only says which list `keepPrevious` starts from
    const previousKey = previousKeyOf(last.current, core.engine, target, entry);
    return new Observer(core.engine, asked, { previousKey, suspense });
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `observer.render` gets the other options
  }, [core, target.entity, target.key, target.view]);
  inDevelopment(() => process.env.NODE_ENV !== 'production' && noteCaller(observer));
  const mountNumber = observer.render(asked);
  useInsertionEffect(() => {
    observer.replace(last.current);
    last.current = observer;
    observer.commit(asked);
    return canHide ? observer.subscription.stay() : undefined;
  });
  // eslint-disable-next-line react-hooks/exhaustive-deps -- a new function makes React subscribe again
  const subscribe = useCallback((notify: () => void) => observer.subscribe(notify), [observer, mountNumber]);
  const state = useSyncExternalStore(subscribe, observer.snapshot, observer.serverSnapshot);
  useDebugValue(state, (shown) => shown.toJSON());
  return state;
}

function useSuspenseEntry(name: string, entry: Entry, list: boolean): State<unknown> {
  const core = coreOf(useClient());
  const configuration = useConfiguration();
  const state = useEntry(name, entry, list, SUSPENDING);
  const toLoad = (): Target => {
    const registry =
      configuration === core.configuration ? core.registry : configure(new Map(), configuration);
    return targetOf({ ...core, registry }, name, entry, list);
  };
  keepForNextTry(core.engine);
  suspend(state, toLoad);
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
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion -- needed once an app registers its types
  return useEntry(name, entry as Entry, false) as EntityState<RecordOf<N>, V | null>;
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
  return useSuspenseEntry(name, { ...(entry as Entry), load: true, create: false }, false) as EntityState<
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
  return useSuspenseEntry(name, { ...(entry as Entry), load: true }, true) as EntityListState<RecordOf<N>, V>;
}
