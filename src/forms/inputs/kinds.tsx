// What sets the five kinds of input apart: how each shows a value, and how it reads one back.
import type { KeyboardEvent, ReactElement, ReactNode } from 'react';
import { type Fields, isArray, isObject } from '../../paths/json';

/** One of a select's options: a value, or a value with its label. */
export type SelectOption =
  string | number | boolean | { value: string | number | boolean; label: ReactNode; disabled?: boolean };

/** The props that only some kinds have. */
export interface KindProps {
  multiline?: boolean;
  allowEmpty?: boolean;
  onPressEnter?: (event: KeyboardEvent) => void;
  options?: readonly SelectOption[];
}

/** An input's element. */
export type Control = HTMLInputElement & Pick<HTMLSelectElement, 'selectedOptions'>;

/** One kind of input. */
export interface Kind {
  name: string;
  /** The value in an element, or why there is none. */
  read(element: Control, props: KindProps): { value: unknown } | { problem: string };
  /** `value` is `undefined` in an uncontrolled input, and `typed` is text that stands in for it. */
  render(attributes: Fields, value: unknown, typed: string | undefined, props: KindProps): ReactElement;
}

const textOf = (value: unknown): string | undefined =>
  value === undefined ? value : `${(value ?? '') as string}`;
const entryOf = (option: SelectOption): Exclude<SelectOption, string | number | boolean> =>
  isObject(option) ? option : { value: option, label: `${option}` };

/** Text. */
export const string: Kind = {
  name: 'string',
  read: ({ value }, { allowEmpty }) => ({ value: value || (allowEmpty ? '' : null) }),
  render(attributes, value, typed, { multiline }) {
    const text = typed ?? textOf(value);
    return multiline ? (
      <textarea {...attributes} value={text} />
    ) : (
      <input type="text" {...attributes} value={text} />
    );
  },
};

/** A number. It is a text input, since a browser's number input hides what it cannot parse. */
export const number: Kind = {
  name: 'number',
  read(element) {
    const text = element.value.trim().replace(',', '.');
    if (!text) return { value: null };
    if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return { problem: 'Enter a number.' };
    const value = Number(text);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return { problem: 'Enter a smaller number.' };
    // JSON cannot carry -0.
    return { value: value === 0 ? 0 : value };
  },
  render: (attributes, value, typed) => (
    <input type="text" inputMode="decimal" {...attributes} value={typed ?? textOf(value)} />
  ),
};

/** A checkbox. */
export const boolean: Kind = {
  name: 'boolean',
  read: ({ checked }) => ({ value: checked }),
  render: (attributes, value) => (
    <input type="checkbox" {...attributes} checked={value === undefined ? value : !!value} />
  ),
};

/** A calendar day. It stays text throughout, so no time zone can shift it. */
export const date: Kind = {
  name: 'date',
  read: ({ value, validity }) =>
    validity.badInput ? { problem: 'Enter a whole date.' } : { value: value || null },
  render: (attributes, value, typed) => (
    <input type="date" {...attributes} value={typed ?? textOf(value)?.replace(/[T ].*/, '')} />
  ),
};

/** A choice. Values keep the type that they have in `options`. */
export const select: Kind = {
  name: 'select',
  read({ multiple, selectedOptions }, { options = [] }) {
    const values = Array.from(
      selectedOptions,
      ({ value }) =>
        options.map(entryOf).find((option) => `${option.value}` === value)?.value ?? (value || null),
    );
    return { value: multiple ? values : (values[0] ?? null) };
  },
  render({ children, placeholder, ...attributes }, value, _, { options }) {
    const entries = options?.map(entryOf);
    const text = textOf(value);
    // Without an option of its own, the value would look like the first one.
    const isUnlisted =
      !attributes.multiple && text !== undefined && entries?.every((option) => `${option.value}` !== text);
    return (
      <select
        {...attributes}
        value={attributes.multiple && text !== undefined ? (isArray(value) ? value.map(String) : []) : text}
      >
        {(placeholder !== undefined || (isUnlisted && !text)) && (
          <option value="">{placeholder as string}</option>
        )}
        {isUnlisted && text && !children && <option>{text}</option>}
        {entries?.map(({ label, ...option }) => (
          <option key={`${option.value}`} {...option} value={`${option.value}`}>
            {label}
          </option>
        ))}
        {children as ReactNode}
      </select>
    );
  },
};
