'use client';
// The built-in inputs: each kind bare, and in a `Field`. All are unstyled, and bind when given a `path`.
import type {
  ForwardRefExoticComponent,
  InputHTMLAttributes,
  KeyboardEvent,
  ReactNode,
  RefAttributes,
  SelectHTMLAttributes,
  TextareaHTMLAttributes,
} from 'react';
import type { BindingProps } from '../use-entity-field';
import { createInput } from './create-input';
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
  options?: readonly kinds.SelectOption[];
  /** The label of a first option, which gives `null`. */
  placeholder?: string;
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

/** A bare input for a number, typed with a point or a comma. Empty is `null`. */
export const NumberInput: Bare<Props<number>> = /* @__PURE__ */ createInput(kinds.number, 'NumberInput');

/** A {@link NumberInput} with its label and error. */
export const NumberField: Framed<Props<number>> = /* @__PURE__ */ createInput(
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
export const SelectInput: Bare<SelectProps> = /* @__PURE__ */ createInput(kinds.select, 'SelectInput');

/** A {@link SelectInput} with its label and error. */
export const SelectField: Framed<SelectProps> = /* @__PURE__ */ createInput(
  kinds.select,
  'SelectField',
  true,
);

/** A bare input for a calendar day, as `YYYY-MM-DD`. */
export const DateInput: Bare<Props<string>> = /* @__PURE__ */ createInput(kinds.date, 'DateInput');

/** A {@link DateInput} with its label and error. */
export const DateField: Framed<Props<string>> = /* @__PURE__ */ createInput(kinds.date, 'DateField', true);
