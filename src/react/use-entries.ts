'use client';
// The hook behind the HOC: any number of entries, which may differ from render to render.
import { useMemo, useRef, useSyncExternalStore } from 'react';
import { coreOf, targetOf } from '../client/client';
import type { Entry } from '../engine/entry';
import { Observer, previousKeyOf } from '../state/observer';
import type { State } from '../state/state';
import { useClient } from './container';

type States = Record<string, State<unknown>>;

/** One external store for several observers. */
function combine(observers: Map<string, Observer>): {
  subscribe: (notify: () => void) => () => void;
  snapshot: () => States;
  serverSnapshot: () => States;
} {
  let last: States = {};
  const reader = (how: 'snapshot' | 'serverSnapshot') => (): States => {
    const states = [...observers].map(([name, observer]) => [name, observer[how]()] as const);
    if (states.some(([name, state]) => last[name] !== state)) last = Object.fromEntries(states);
    return last;
  };
  return {
    subscribe(notify) {
      const exits = [...observers.values()].map((observer) => observer.subscribe(notify));
      return () => exits.forEach((exit) => exit());
    },
    snapshot: reader('snapshot'),
    serverSnapshot: reader('serverSnapshot'),
  };
}

/** A state object for each entry, by name. An entry that is not an object is left out. */
export function useEntries(
  entries: Record<string, Entry | null | undefined | false>,
  send: Observer['send'],
): States {
  const core = coreOf(useClient());
  const wanted = Object.entries(entries).flatMap(([name, entry]) =>
    entry ? { name, entry, target: targetOf(core, name, entry) } : [],
  );
  const signature = JSON.stringify(
    wanted.map(({ name, entry, target }) => [
      name,
      target.entity.name,
      target.kind,
      target.key,
      target.view,
      !entry.load,
      entry.poll,
      entry.include,
      entry.autosave,
    ]),
  );
  const last = useRef<Map<string, Observer>>(undefined);
  const [observers, store] = useMemo(() => {
    /* eslint-disable react-hooks/refs -- an entry keeps its observer, and so its methods, while others change */
    const next = new Map<string, Observer>();
    for (const { name, entry, target } of wanted) {
      const former = last.current?.get(name);
      const isSame = former?.engine === core.engine && former.watches(target);
      const previousKey = previousKeyOf(former, core.engine, target, entry);
      next.set(name, isSame ? former : new Observer(core.engine, target, entry, { send, previousKey }));
    }
    last.current = next;
    /* eslint-enable react-hooks/refs */
    return [next, combine(next)] as const;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the signature stands for the entries
  }, [core, signature]);
  for (const { name, entry, target } of wanted) observers.get(name)?.update(target, entry);
  return useSyncExternalStore(store.subscribe, store.snapshot, store.serverSnapshot);
}
