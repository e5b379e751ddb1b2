// What sets the kinds of input apart: how each shows a value, and how it reads one back.
import type { KeyboardEvent, ReactElement } from 'react';
import type { Wording } from '../../core/entities/messages';
import { type Fields, asText } from '../../core/json/json';
import type { Blank } from '../binding/blanks';
import { inLocale, plainDigits, readNumber } from './numbers';
import type { SelectOption } from './options';
import { HALF_A_DATE } from './problems';

/** The props that only some kinds have. */
export interface KindProps {
  multiline?: boolean;
  multiple?: boolean;
  allowEmpty?: boolean;
  onPressEnter?: (event: KeyboardEvent) => void;
  options?: readonly SelectOption[];
  locale?: string;
}

/** An input's element. */
export type InputElement = HTMLInputElement & Pick<HTMLSelectElement, 'options'>;

/** The field's value now, and before the user began to type. */
export interface Values {
  current: unknown;
  before: unknown;
}

/** One kind of input. */
export interface Kind {
  name: string;
  /** The value that an empty input of this kind stands for, if that is not `null`. */
  blank?(props: KindProps): Blank;
  /** The value in an element, or why there is none. */
  read(element: InputElement, props: KindProps, values: Values): { value: unknown } | { problem: Wording };
  /**
   * Renders the element. `value` is `undefined` in an uncontrolled input. `typed` is text to show instead of the value.
   */
  render(attributes: Fields, value: unknown, typed: string | undefined, props: KindProps): ReactElement;
}

const textOf = (value: unknown): string | undefined => (value === undefined ? value : asText(value));

/** What follows the day in a timestamp. */
const TIME = /[T ].*/;

/** Text. */
export const string: Kind = {
  name: 'string',
  blank: () => '',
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
  read: ({ value }, { locale }) => readNumber(value, locale),
  render(attributes, value, typed, { locale }) {
    const text = typeof value === 'number' ? plainDigits(value) : textOf(value);
    return (
      <input
        type="text"
        inputMode="decimal"
        {...attributes}
        value={typed ?? (text && inLocale(text, locale))}
      />
    );
  },
};

/** A checkbox. */
export const boolean: Kind = {
  name: 'boolean',
  blank: () => false,
  read: ({ checked }) => ({ value: checked }),
  render: (attributes, value) => (
    <input type="checkbox" {...attributes} checked={value === undefined ? value : !!value} />
  ),
};

/** A calendar day. It stays text throughout, so no time zone can shift it, and a timestamp keeps its time. */
export const date: Kind = {
  name: 'date',
  read({ value, validity }, _, { current, before }) {
    const [time = ''] = TIME.exec(textOf(current ?? before) ?? '') ?? [];
    return validity.badInput ? { problem: HALF_A_DATE } : { value: value ? value + time : null };
  },
  render: (attributes, value, typed) => (
    <input type="date" {...attributes} value={typed ?? textOf(value)?.replace(TIME, '')} />
  ),
};
