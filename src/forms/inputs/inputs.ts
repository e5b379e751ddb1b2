'use client';
// The built-in inputs: each kind bare, and in a `Field`. All are unstyled, and bind when given a `path`.
import type {
  FieldsetHTMLAttributes,
  ForwardRefExoticComponent,
  InputHTMLAttributes,
  KeyboardEvent,
  ReactNode,
  RefAttributes,
  SelectHTMLAttributes,
  TextareaHTMLAttributes,
} from 'react';
import type { BindingProps } from '../binding/use-binding';
import { createGroup } from './create-group';
import { createInput } from './create-input';
import type { SelectOption } from './options';
import { select } from './select';
import * as kinds from './kinds';

type Props<
  Value,
  Attributes = InputHTMLAttributes<HTMLInputElement>,
  Element = HTMLInputElement,
> = BindingProps<Value> & Omit<Attributes, keyof BindingProps> & RefAttributes<Element>;

type StringProps = Props<
  string,
  InputHTMLAttributes<HTMLElement> & TextareaHTMLAttributes<HTMLElement>,
  HTMLInputElement | HTMLTextAreaElement
> & {
  /** Makes it a `textarea`. */
  multiline?: boolean;
  /** Gives `''` for an empty text, instead of `null`. */
  allowEmpty?: boolean;
  /** Runs on Enter, unless that ends a composition. */
  onPressEnter?: (event: KeyboardEvent) => void;
};

type SelectProps = Props<unknown, SelectHTMLAttributes<HTMLSelectElement>, HTMLSelectElement> & {
  /** The choices. `<option>` children work too, and give strings. */
  options?: readonly SelectOption[];
  /** The label of a first option, which gives `null`. */
  placeholder?: string;
};

type NumberProps = Props<number> & {
  /**
   * The locale that numbers are typed and shown in, such as `'de'`. Default: a decimal point or comma, and no thousands
   * separators.
   */
  locale?: string;
};

type GroupProps<Value> = Props<Value, FieldsetHTMLAttributes<HTMLFieldSetElement>, HTMLFieldSetElement> & {
  options: readonly SelectOption[];
};

type Bare<P> = ForwardRefExoticComponent<P>;
type Framed<P> = ForwardRefExoticComponent<P & { label?: ReactNode }>;

/** A bare input for text. Cleared, it gives `null`, or `''` with `allowEmpty`. */
export const StringInput: Bare<StringProps> = /* @__PURE__ */ createInput(kinds.string, 'StringInput');

/** A {@link StringInput} with its label and error. */
export const StringField: Framed<StringProps> = /* @__PURE__ */ createInput(
  kinds.string,
  'StringField',
  true,
);

/** A bare input for a number, typed with a point or a comma, or in a `locale`. Empty is `null`. */
export const NumberInput: Bare<NumberProps> = /* @__PURE__ */ createInput(kinds.number, 'NumberInput');

/** A {@link NumberInput} with its label and error. */
export const NumberField: Framed<NumberProps> = /* @__PURE__ */ createInput(
  kinds.number,
  'NumberField',
  true,
);

/** A bare input for a checkbox. */
export const BooleanInput: Bare<Props<boolean>> = /* @__PURE__ */ createInput(kinds.boolean, 'BooleanInput');

/** A {@link BooleanInput} with its label and error. */
export const BooleanField: Framed<Props<boolean>> = /* @__PURE__ */ createInput(
  kinds.boolean,
  'BooleanField',
  true,
);

/** A bare input for a choice among `options`. */
export const SelectInput: Bare<SelectProps> = /* @__PURE__ */ createInput(select, 'SelectInput');

/** A {@link SelectInput} with its label and error. */
export const SelectField: Framed<SelectProps> = /* @__PURE__ */ createInput(select, 'SelectField', true);

/** A bare input for a calendar day, as `YYYY-MM-DD`. A timestamp keeps its time. */
export const DateInput: Bare<Props<string>> = /* @__PURE__ */ createInput(kinds.date, 'DateInput');

/** A {@link DateInput} with its label and error. */
export const DateField: Framed<Props<string>> = /* @__PURE__ */ createInput(kinds.date, 'DateField', true);

/** A radio for each of `options`, with their label and error. */
export const RadioField: Framed<GroupProps<unknown>> = /* @__PURE__ */ createGroup('radio', 'RadioField');

/** A checkbox for each of `options`, with their label and error. The value is an array of the ticked ones. */
export const CheckboxGroupField: Framed<GroupProps<readonly unknown[]>> = /* @__PURE__ */ createGroup(
  'checkbox',
  'CheckboxGroupField',
);
