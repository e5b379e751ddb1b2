// The fields, with paths checked against a record's type. Only the given path is walked, so a large type costs no more.
import type { ReactNode } from 'react';
import type { PathOf, ValueAt } from '../core/json/types';
import {
  BooleanField,
  BooleanInput,
  CheckboxGroupField,
  DateField,
  DateInput,
  NumberField,
  NumberInput,
  RadioField,
  SelectField,
  SelectInput,
  StringField,
  StringInput,
} from './inputs/inputs';
import { type EntityArray, useEntityArray } from './use-entity-array';
import { Control, type FieldControl, useEntityField } from './use-entity-field';

/**
 * `P` if `T` has a `Value` at that path. Otherwise a text that says what is expected, and shows in the compiler's
 * error.
 */
type PathTo<T, P extends string, Value, Name extends string> =
  unknown extends ValueAt<T, P>
    ? P
    : [Extract<ValueAt<T, P>, Value>] extends [never]
      ? [ValueAt<T, P>] extends [never]
        ? PathOf<T, P>
        : `a path to ${Name}`
      : P;

type PropsOf<Component> = Component extends (props: infer Props) => ReactNode ? Props : never;

type Checked<T, Component, Value, Name extends string> = <P extends string>(
  props: Omit<PropsOf<Component>, 'path'> & { path: PathTo<T, P, Value, Name> },
) => ReactNode;

/** Listed one by one, since a server component sees only those exports of a client module that it imports by name. */
const INPUTS = {
  BooleanField,
  BooleanInput,
  CheckboxGroupField,
  DateField,
  DateInput,
  NumberField,
  NumberInput,
  RadioField,
  SelectField,
  SelectInput,
  StringField,
  StringInput,
};

type Inputs = typeof INPUTS;
type Scalar = string | number | boolean | { id: unknown };
type ItemOf<Value> = unknown extends Value ? unknown : Value extends readonly (infer Item)[] ? Item : never;

/** What {@link fieldsOf} gives. */
export type FieldsOf<T> = {
  [N in 'StringField' | 'StringInput' | 'DateField' | 'DateInput']: Checked<
    T,
    Inputs[N],
    N extends `Date${string}` ? string | Date : string,
    'a string'
  >;
} & { [N in 'NumberField' | 'NumberInput']: Checked<T, Inputs[N], number, 'a number'> } & {
  [N in 'BooleanField' | 'BooleanInput']: Checked<T, Inputs[N], boolean, 'a boolean'>;
} & {
  [N in 'SelectField' | 'SelectInput']: Checked<T, Inputs[N], Scalar | readonly Scalar[], 'a choice'>;
} & {
  RadioField: Checked<T, Inputs['RadioField'], Scalar, 'one choice'>;
  CheckboxGroupField: Checked<T, Inputs['CheckboxGroupField'], readonly Scalar[], 'an array of choices'>;
  Control: <P extends string>(props: {
    path: PathOf<T, P>;
    children: (field: FieldControl<ValueAt<T, NoInfer<P>>>) => ReactNode;
  }) => ReactNode;
  useEntityField: <P extends string>(path: PathOf<T, P>) => FieldControl<ValueAt<T, P>>;
  useEntityArray: <P extends string>(
    path: PathTo<T, P, readonly unknown[], 'an array'>,
  ) => EntityArray<ItemOf<ValueAt<T, P>>>;
};

/**
 * The built-in fields, `Control` and the two hooks, with paths that the compiler checks against `T`. Only their types
 * differ from the ordinary exports. Inside an `EntityData` with a `path`, pass the type at that path as `T`.
 * @example const { StringField, Control } = fieldsOf<Note>()
 */
export function fieldsOf<T>(): FieldsOf<T> {
  const fields: unknown = { ...INPUTS, Control, useEntityField, useEntityArray };
  return fields as FieldsOf<T>;
}
