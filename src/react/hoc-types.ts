// The types of `reflorp()`: which entries a mapping may give, and which props they turn into.
import type {
  Context,
  ForwardRefExoticComponent,
  JSXElementConstructor,
  ReactNode,
  RefAttributes,
} from 'react';
import type { ListEntry, RecordEntry } from '../core/client/entries';
import type { EntityName, IncludeOf, ListName, RecordOf } from '../core/client/register';
import type { Fields } from '../core/json/json';
import type { EntityListState } from '../core/observers/entity-list-state';
import type { EntityState } from '../core/observers/entity-state';

/** The second argument of `reflorp()`. */
export interface ReflorpOptions<Value = unknown> {
  /** Renders `fallback` while any entry is `pending`. A refresh never hides the component. Default: off. */
  hideUntilLoaded?: boolean;
  /** What `hideUntilLoaded` shows. Default: nothing. */
  fallback?: ReactNode;
  /** Its value is the mapping's second argument. Default: the wrapped class's `contextType`. */
  context?: Context<Value>;
  /** A react-refetch `connect`, through which this component's requests go. */
  refetch?: (mapping: never) => (component: never) => unknown;
}

type Absent = null | undefined | false;
type Named<N extends string> = N extends ListName
  ? ListEntry<RecordOf<N>, unknown, IncludeOf<N>>
  : RecordEntry<RecordOf<N>, unknown, IncludeOf<N>>;
type Renamed = { [N in EntityName | ListName]: Named<N> & { entity: N } }[EntityName | ListName];
type LooseEntry = Omit<RecordEntry<Fields, Fields, string>, 'then' | 'initialData'> &
  Omit<ListEntry<Fields, Fields[], string>, 'then'> & {
    entity?: string;
    then?: (value: Fields & Fields[]) => unknown;
  };

/** What a mapping may give: entries by the name of their prop. */
export type Entries = string extends EntityName
  ? Record<string, LooseEntry | Absent>
  : { [N in EntityName | ListName]?: Named<N> | { entity: EntityName | ListName } | Absent } & Record<
      string,
      Renamed | (object & { entity?: undefined }) | Absent
    >;

type Mistake<Name, E> = E extends Absent
  ? never
  : | Exclude<keyof E, keyof LooseEntry>
    | (E extends { entity: string } ? never : Exclude<Name, EntityName | ListName>);
type Mistakes<E> = { [Name in keyof E]-?: Mistake<Name, E[Name]> }[keyof E];

/** Gives a compile error for a prop that names no entity, and for an option that does not exist. */
export type Checked<E> = Entries extends E
  ? unknown
  : [Mistakes<E>] extends [never]
    ? unknown
    : { noSuchEntityOrOption: Mistakes<E> };

type ValueOf<E, Default> = (E extends { then: (value: never) => infer V } ? V : Default) | null;

type StateOf<Name, E> = E extends Absent
  ? undefined
  : string extends EntityName
    ? EntityState<Fields, ValueOf<E, Fields & Fields[]>> &
        EntityListState<Fields, ValueOf<E, Fields & Fields[]>>
    : (E extends { entity: infer N } ? N : Name) extends infer N extends string
      ? N extends ListName
        ? EntityListState<RecordOf<N>, ValueOf<E, RecordOf<N>[]>>
        : EntityState<RecordOf<N>, ValueOf<E, RecordOf<N>>>
      : never;

/** The props that entries turn into. */
export type Injected<E> = { [Name in keyof E]: StateOf<Name, E[Name]> };

type PropsOf<C> = C extends JSXElementConstructor<infer Props> ? Props : never;
type Declared<Own> = string extends keyof Own ? unknown : Own;
type Outer<C, E, Own> = Omit<PropsOf<C>, keyof E> & Declared<Own>;
type Accepts<Props, Given> = string extends EntityName
  ? unknown
  : Pick<Given, keyof Given & keyof Props> extends Pick<Props, keyof Given & keyof Props>
    ? unknown
    : { error: 'A prop of this component has another type than its entry gives.' };

type RefTo<C> = C extends abstract new (props: never) => infer Instance ? RefAttributes<Instance> : unknown;
type Statics<C> = Omit<C, keyof ForwardRefExoticComponent<object> | 'type' | 'prototype'> & {
  WrappedComponent: C;
};

// TypeScript lets a class decorator return only the class's own type, or `void`.
type Wrapped<C, E, Own> = ForwardRefExoticComponent<Outer<C, E, Own> & RefTo<C>> &
  Statics<C> &
  (RefTo<C> extends object ? void : unknown);

/** Wraps a component, or decorates a class. */
export type Wrapper<E, Own> = {
  <C extends JSXElementConstructor<Injected<E> & Declared<Own>>>(
    component: C,
    context?: ClassDecoratorContext,
  ): Wrapped<C, E, Own>;
  <C extends JSXElementConstructor<never>>(
    // eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- not with a registered configuration
    component: C & Accepts<PropsOf<C>, Injected<E>>,
    context?: ClassDecoratorContext,
  ): Wrapped<C, E, Own>;
};
