'use client';
// The hook behind the HOC: any number of entries, which may differ from render to render.
import { useCallback, useInsertionEffect, useMemo, useRef, useSyncExternalStore } from 'react';
import { coreOf, targetOf } from '../client/client';
import type { Entry } from '../engine/entry';
import { Observer, previousKeyOf } from '../state/observer';
import type { State } from '../state/state';
import { useSupply } from './context';
import { canHide } from './effects';

type States = Record<string, State<unknown>>;

/** Reads the states of several observers as one object, which is another only if one of them is. */
function combine(observers: Map<string, Observer>): Record<'snapshot' | 'serverSnapshot', () => States> {
  let last: States = {};
  const reader = (how: 'snapshot' | 'serverSnapshot') => (): States => {
    const states = [...observers].map(([name, observer]) => [name, observer[how]()] as const);
    if (states.some(([name, state]) => last[name] !== state)) last = Object.fromEntries(states);
    return last;
  };
  return { snapshot: reader('snapshot'), serverSnapshot: reader('serverSnapshot') };
}

const together = (exits: (() => void)[]) => (): void => exits.forEach((exit) => exit());

/** A state object for each entry, by name. An entry that is not an object is left out. */
export function useEntries(
  entries: Record<string, Entry | null | undefined | false>,
  send: Observer['send'],
): States {
  const { client, prefetched } = useSupply();
  const core = coreOf(client);
  const wanted = Object.entries(entries).flatMap(([name, entry]) =>
    entry ? { name, entry, target: targetOf(core, name, entry), prefetched } : [],
  );
  const signature = JSON.stringify(
    wanted.map(({ name, target }) => [name, target.entity.name, target.kind, target.key, target.view]),
  );
  const last = useRef<Map<string, Observer>>(undefined);
  const [observers, { snapshot, serverSnapshot }] = useMemo(() => {
    const next = new Map<string, Observer>();
    for (const asked of wanted) {
      const { name, entry, target } = asked;
      // eslint-disable-next-line react-hooks/refs -- an entry keeps its observer, and so its methods, while others change
      const former = last.current?.get(name);
      const isSame = former?.engine === core.engine && former.watches(target);
      const previousKey = previousKeyOf(former, core.engine, target, entry);
      next.set(name, isSame ? former : new Observer(core.engine, asked, { send, previousKey }));
    }
    return [next, combine(next)] as const;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the signature stands for the entries
  }, [core, signature]);
  const mounts = wanted.map((asked) => observers.get(asked.name)?.render(asked)).join();
  useInsertionEffect(() => {
    last.current = observers;
    for (const asked of wanted) observers.get(asked.name)?.commit(asked);
    return canHide ? together([...observers.values()].map((observer) => observer.stay())) : undefined;
  });
  const subscribe = useCallback(
    (notify: () => void) => together([...observers.values()].map((observer) => observer.subscribe(notify))),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- another function mounts again
    [observers, mounts],
  );
  return useSyncExternalStore(subscribe, snapshot, serverSnapshot);
}
