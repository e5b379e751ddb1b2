'use client';
// The HOC: a thin layer over `useEntries`.
import {
  type ComponentType,
  type Context,
  type ReactElement,
  type Ref,
  createContext,
  forwardRef,
  memo,
  useContext,
  useImperativeHandle,
  useState,
} from 'react';
import type { Entry } from '../core/engine/types/entry';
import type { Fields } from '../core/json/json';
import type { Checked, Entries, ReflorpOptions, Wrapper } from './hoc-types';
import { type Fetcher, sendThrough } from './refetch';
import { displayNameOf, hoist } from './statics';
import { useEntries } from './use-entries';

type Mapping = (props: Fields, context: unknown) => Record<string, Entry>;
type Wrappable = ComponentType<Fields> & { contextType?: Context<unknown> };
type Connect = (mapping: () => Fields) => (leaf: typeof FetcherLeaf) => ComponentType<{ take: Ref<Fetcher> }>;

const NoContext = createContext<unknown>(undefined);

/** Hands out the lazy mapping that react-refetch gives it. */
function FetcherLeaf({ fetcher, take }: { fetcher: Fetcher; take: Ref<Fetcher> }): null {
  useImperativeHandle(take, () => fetcher, [fetcher]);
  return null;
}

/**
 * Connects `send` to the first fetcher. That fetcher is kept after the unmount, since a write may still have to be
 * sent.
 */
function createBridge(): { take: (fetcher: Fetcher | null) => void; send: ReturnType<typeof sendThrough> } {
  let kept: Fetcher | null;
  return {
    take(fetcher) {
      kept ??= fetcher;
    },
    send: sendThrough((mapping) => kept?.(mapping)),
  };
}

function wrap(
  Inner: Wrappable,
  mapping: Mapping,
  { hideUntilLoaded, fallback, context, refetch }: ReflorpOptions,
): ComponentType<Fields> {
  const Bridge = (refetch as Connect | undefined)?.(() => ({ fetcher: (result: Fields) => ({ result }) }))(
    FetcherLeaf,
  );
  return memo(
    forwardRef<unknown, Fields>(function Reflorp(props, ref) {
      const [bridge] = useState(Bridge && createBridge);
      const states = useEntries(
        mapping(props, useContext(context ?? Inner.contextType ?? NoContext)),
        bridge?.send,
      );
      const isHidden = hideUntilLoaded && Object.values(states).some((state) => state.pending);
      const shown = isHidden ? fallback : <Inner {...props} {...states} {...(ref && { ref })} />;
      if (!Bridge || !bridge) return shown;
      return (
        <>
          <Bridge take={bridge.take} />
          {shown}
        </>
      );
    }),
  ) as ComponentType<Fields>;
}

/**
 * Gives a component a state object for each entry that the mapping returns. It also works as a class decorator.
 * @example export default reflorp(({ id }: { id: Id }) => ({ board: { id, load: true } }))(Board)
 */
export function reflorp<const E extends Entries, Own = Record<string, never>, Value = never>(
  mapPropsToEntries: ((props: Own, context: Value) => E) & NoInfer<Checked<E>>,
  options: ReflorpOptions<Value> = {},
): Wrapper<E, Own> {
  return ((Inner: Wrappable, decorator?: Partial<ClassDecoratorContext>): unknown => {
    const Connected = wrap(Inner, mapPropsToEntries as Mapping, options as ReflorpOptions);
    const isStandard = decorator?.kind === 'class';
    // A standard decorator must return a function, which `memo` does not give.
    const Outer = isStandard ? (props: Fields): ReactElement => <Connected {...props} /> : Connected;
    const finish = (): void => {
      // Compilers differ on whether a decorated class's static fields end up on the class or on its wrapper.
      if (isStandard) hoist(Inner, Outer, /^(name|length)$/);
      for (const key of ['contextType', 'defaultProps', 'getDerivedStateFromProps'])
        Reflect.deleteProperty(Outer, key);
      Object.assign(hoist(Outer, Inner), {
        displayName: `reflorp(${displayNameOf(Inner)})`,
        WrappedComponent: Inner,
      });
    };
    if (isStandard) decorator.addInitializer?.(finish);
    else finish();
    return Outer;
  }) as Wrapper<E, Own>;
}
