'use client';
// The public context. Its value is worked out when it is read, so a form without a consumer pays nothing for it.
import { type Context, createContext, useCallback } from 'react';
import type { FieldError } from '../core/json/errors';
import { equal } from '../core/json/json';
import { parsePath } from '../core/json/path';
import { type Picker, type Scope, emit, useView } from './binding/scope';
import { type Narrowed, type View, fromPlain, narrow } from './binding/view';
import type { PathName } from './plain/state';

/** What {@link EntityDataContext} holds: the nearest level's data and metadata. */
export interface EntityDataValue extends Narrowed {
  /** Changes a path below this level. */
  onChange: (path: PathName, value: unknown) => void;
  /** Reports an error at a path below this level. */
  onError: (path: PathName, error: FieldError | undefined) => void;
}

const OUTSIDE = narrow(fromPlain(), []);

/**
 * The nearest `EntityData`'s data and metadata. It works with `useContext`, and as a class's `contextType`.
 * @example const { mode } = useContext(EntityDataContext)
 */
export const EntityDataContext: Context<EntityDataValue> = createContext<EntityDataValue>({
  ...OUTSIDE,
  onChange: () => undefined,
  onError: () => undefined,
});

interface Lazy {
  view: View;
  read?: Narrowed;
  value: EntityDataValue;
}

/**
 * The context's value for a level. It becomes a new object only if a consumer has read it and the data has since
 * changed.
 */
export function useContextValue(scope: Scope): EntityDataValue {
  const pick = useCallback<Picker<Lazy>>(
    (view, path, former) => {
      if (former && (!former.read || equal(former.read, narrow(view, path)))) {
        former.view = view;
        return former;
      }
      const onChange: EntityDataValue['onChange'] =
        former?.value.onChange ?? ((at, value) => emit(scope, 'onChange', parsePath(at), value));
      const onError: EntityDataValue['onError'] =
        former?.value.onError ?? ((at, error) => emit(scope, 'onError', parsePath(at), error));
      const lazy: Lazy = { view, value: { ...OUTSIDE, onChange, onError } };
      for (const name of Object.keys(OUTSIDE) as (keyof Narrowed)[]) {
        Object.defineProperty(lazy.value, name, {
          get() {
            lazy.read ??= narrow(lazy.view, path);
            return lazy.read[name];
          },
        });
      }
      return lazy;
    },
    [scope],
  );
  return useView(scope.root, scope.path, pick).value;
}
