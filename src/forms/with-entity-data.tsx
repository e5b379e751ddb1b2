'use client';
// The HOC form of `useEntityField`.
import {
  type ComponentType,
  type ForwardRefExoticComponent,
  type RefAttributes,
  forwardRef,
  memo,
  useMemo,
} from 'react';
import { pickBy } from '../core/helpers/objects';
import type { Fields } from '../core/json/json';
import { displayNameOf, hoist } from '../react/statics';
import { type BindingProps, type EntityField, WrapperContext, useBinding } from './binding/use-binding';

type ValueOf<Props> = Props extends { value?: infer Value } ? NonNullable<Value> : unknown;

/**
 * Binds an input by a `path` prop. It gets the props of {@link EntityField}.
 * @example const Rating = withEntityData(Stars); <Rating path="rating" />
 */
export function withEntityData<Props extends object>(
  Input: ComponentType<Props>,
): ForwardRefExoticComponent<
  Omit<Props, keyof EntityField | keyof BindingProps> & BindingProps<ValueOf<Props>> & RefAttributes<unknown>
> {
  const Bound = memo(
    forwardRef<unknown, BindingProps>(function Bound(props, ref) {
      const { field, scope, checksOnBlur, onBlur } = useBinding(props, { showsError: true });
      const wrapper = useMemo(() => ({ scope, name: props.path }), [scope, props.path]);
      // Without `path`, `data` and `source` are the input's own props, and are passed on.
      const rest: Fields =
        props.path === undefined ? props : { ...props, source: undefined, data: undefined };
      const own = pickBy(rest, (name) => rest[name] !== undefined);
      const leave = (...args: unknown[]): void => {
        (own.onBlur as ((...args: unknown[]) => void) | undefined)?.(...args);
        onBlur();
      };
      const given: object = { ...own, ...field, ...(ref && { ref }), ...(checksOnBlur && { onBlur: leave }) };
      return (
        <WrapperContext.Provider value={wrapper}>
          <Input {...(given as Props)} />
        </WrapperContext.Provider>
      );
    }),
  );
  return Object.assign(hoist(Bound, Input), {
    displayName: `withEntityData(${displayNameOf(Input)})`,
  }) as never;
}
