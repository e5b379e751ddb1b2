'use client';
// The hook behind the HOC: any number of entries, which may differ from render to render.
import { useCallback, useDebugValue, useInsertionEffect, useMemo, useRef, useSyncExternalStore } from 'react';
import { coreOf, targetOf } from '../core/client/core';
import type { Engine } from '../core/engine/engine';
import type { Entry } from '../core/engine/types/entry';
import type { Target } from '../core/entities/target';
import { mapValues } from '../core/helpers/objects';
import { currentTarget } from '../core/ids/current';
import { Observer, previousKeyOf } from '../core/observers/observer';
import type { State } from '../core/observers/state';
import type { Asked } from '../core/observers/view';
import { useSupply } from './context';
import { canHide } from './effects';

type States = Record<string, State<unknown>>;

/** A named entry, as one render asks for it. */
interface Wanted extends Asked {
  name: string;
}

const together = (exits: (() => void)[]) => (): void => exits.forEach((exit) => exit());

/** Whether a render's target is the target that an observer watches. */
function watches({ committed: { engine, target: own, slice } }: Observer, target: Target): boolean {
  const other = currentTarget(engine, target, slice);
  return own.key === other.key && own.view === other.view && !target.idle;
}

/** One observer for each of a component's entries, in their order. */
class Group {
  readonly #names: string[];
  readonly observers: Observer[];
  #states: States = {};

  /**
   * An entry whose target is unchanged keeps its observer from the `former` group, so its methods keep their identity.
   */
  constructor(engine: Engine, wanted: Wanted[], send: Observer['send'], former?: Group) {
    this.#names = wanted.map(({ name }) => name);
    this.observers = wanted.map((asked) => {
      const known = former?.observers[former.#names.indexOf(asked.name)];
      if (known?.engine === engine && watches(known, asked.target)) return known;
      const previousKey = previousKeyOf(known, engine, asked.target, asked.entry);
      return new Observer(engine, asked, { send, previousKey });
    });
  }

  /** Takes the place of the component's former group. */
  replace(former: Group | undefined): void {
    this.#names.forEach((name, index) =>
      this.observers[index]?.replace(former?.observers[former.#names.indexOf(name)]),
    );
  }

  readonly snapshot = (): States => this.#read(false);

  readonly serverSnapshot = (): States => this.#read(true);

  /** The states as one object, which keeps its reference until one of the states changes. */
  #read(isHydrating: boolean): States {
    this.observers.forEach((observer, index) => {
      const name = this.#names[index] as string;
      const state = isHydrating ? observer.serverSnapshot() : observer.snapshot();
      if (this.#states[name] !== state) this.#states = { ...this.#states, [name]: state };
    });
    return this.#states;
  }
}

/** A state object for each entry, by name. An entry that is not an object is left out. */
export function useEntries(
  entries: Record<string, Entry | null | undefined | false>,
  send: Observer['send'],
): States {
  const { client, prefetched } = useSupply();
  const core = coreOf(client);
  const wanted: Wanted[] = [];
  let signature = '';
  for (const name of Object.keys(entries)) {
    const entry = entries[name];
    if (!entry) continue;
    const target = targetOf(core, name, entry);
    wanted.push({ name, entry, target, prefetched });
    // `//` is a safe separator: no key and no view has two slashes in a row.
    signature += `${name}//${target.entity.name}//${target.kind}//${target.key}//${target.view}//`;
  }
  const last = useRef<Group>(undefined);
  // eslint-disable-next-line react-hooks/exhaustive-deps, react-hooks/refs -- the signature stands for the entries
  const group = useMemo(() => new Group(core.engine, wanted, send, last.current), [core, signature]);
  const { observers } = group;
  // The counts only go up, so their sum changes whenever any entry needs a new mount.
  const mounts = observers.reduce(
    (sum, observer, index) => sum + observer.render(wanted[index] as Wanted),
    0,
  );
  useInsertionEffect(() => {
    group.replace(last.current);
    last.current = group;
    observers.forEach((observer, index) => observer.commit(wanted[index] as Wanted));
    return canHide ? together(observers.map((observer) => observer.subscription.stay())) : undefined;
  });
  const subscribe = useCallback(
    (notify: () => void) => together(observers.map((observer) => observer.subscribe(notify))),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a new function makes React subscribe again
    [observers, mounts],
  );
  const states = useSyncExternalStore(subscribe, group.snapshot, group.serverSnapshot);
  useDebugValue(states, (shown) => mapValues(shown, (state) => state.toJSON()));
  return states;
}
