'use client';
// Where in the data a part of a form is, how it reads from there, and how its events bubble.
import { createContext, useMemo, useSyncExternalStore } from 'react';
import type { FieldError, Moves } from '../../core/json/errors';
import type { Path } from '../../core/json/path';
import type { Root } from './root';
import { type View, isAwaited } from './view';

/** What one level of a form does with the events of the fields inside it. */
export interface Handlers<Data = unknown> {
  /** Hears of each change. `path` starts at this level, and `data` is this level's data before the change. */
  onChange?: (path: string, value: unknown, data: Data) => void;
  /** Hears of input that could not be parsed. It is called with `undefined` once the error is gone. */
  onError?: (path: string, error: FieldError | undefined, data: Data) => void;
}

/** When a record's fields are first checked. */
export type ValidateOn = 'save' | 'blur';

/**
 * One level of a form. The object keeps its identity as the data changes, so the context never makes a field render.
 */
export interface Scope {
  root: Root;
  /** The level's path from the root. */
  path: Path;
  parent: Scope | undefined;
  /** The level's path from its parent. */
  step: Path;
  handlers: Handlers & { validateOn?: ValidateOn };
}

/** The nearest level. */
export const ScopeContext = createContext<Scope | undefined>(undefined);

/** Whether a level's fields are validated on blur. The nearest level that sets `validateOn` decides. */
export function validatesOnBlur(scope: Scope | undefined): boolean {
  const validateOn = scope?.handlers.validateOn;
  return validateOn ? validateOn === 'blur' : scope !== undefined && validatesOnBlur(scope.parent);
}

/** Calls each level's handler for a change or an error. The draft is updated first, so that a handler can save it. */
export function emit(scope: Scope, name: keyof Handlers, path: Path, value: unknown, moves?: Moves): void {
  const fullPath = [...scope.path, ...path];
  if (name === 'onChange' && isAwaited(scope.root.read(), fullPath)) return;
  const calls: (() => void)[] = [];
  let at = path;
  for (let level: Scope | undefined = scope; level; level = level.parent) {
    const handler = level.handlers[name] as Handlers['onChange'];
    if (handler)
      calls.push(handler.bind(undefined, at.join('.'), value, level.root.read().valueAt(level.path)));
    at = [...level.step, ...at];
  }
  if (name === 'onChange') scope.root.set(fullPath, value, moves);
  for (const call of calls) call();
}

/** Picks what a component needs from a view. The component renders again only when the picked value changes. */
export type Picker<T> = (view: View, path: Path, former: T | undefined, root: Root) => T;

/** Subscribes to a path of a root. Without a root it gives `undefined`. */
export function useView<T>(root: Root, path: Path, pick: Picker<T>): T;
export function useView<T>(root: Root | undefined, path: Path, pick: Picker<T>): T | undefined;
export function useView<T>(root: Root | undefined, path: Path, pick: Picker<T>): T | undefined {
  const [subscribe, snapshot, serverSnapshot] = useMemo(() => {
    const last: { view?: View; value?: T } = {};
    const reader = (hydrating: boolean) => (): T | undefined => {
      const view = root?.read(hydrating);
      if (root && view && view !== last.view)
        Object.assign(last, { view, value: pick(view, path, last.value, root) });
      return last.value;
    };
    return [
      (notify: () => void) => root?.subscribe(path, notify) ?? ((): void => undefined),
      reader(false),
      reader(true),
    ] as const;
  }, [root, path, pick]);
  return useSyncExternalStore(subscribe, snapshot, serverSnapshot);
}
