'use client';
// Connects a native input, or a UI kit's, to a path.
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { asText, hasToJson, isObject, own } from '../core/json/json';
import { getIn } from '../core/json/path';
import type { ValueInput } from '../core/json/types';
import { type InputLike, readInput } from '../core/merging/input-values';
import { controlOf } from './binding/focus';
import type { Root } from './binding/root';
import { type Binding, type EntityField, useBinding } from './binding/use-binding';
import type { InputElement } from './inputs/kinds';
import { HALF_A_DATE } from './inputs/problems';
import { isFilledIn } from './inputs/use-page-value';
import type { PathName } from './plain/state';

/** Widens string literals to `string`, since UI kits type their choices as plain strings. */
type Widened<Value> = Value extends string
  ? string
  : Value extends readonly (infer Item)[]
    ? readonly Widened<Item>[]
    : Value;

/** What `onChange` takes: a value, a change event, something with `toJSON`, or nothing. */
type Given<Value> =
  ValueInput<Value> | Widened<Value> | { target: object | null } | { toJSON(): unknown } | null | undefined;

/** What {@link useEntityField} and {@link Control} give. */
export interface FieldControl<Value = unknown> extends EntityField<Value> {
  /** The whole dotted path. */
  name: string;
  /** Takes a value, a change event, or an object with `toJSON`. `null` and `undefined` clear the field. */
  onChange: (change: Given<Value>) => void;
  onBlur: () => void;
  /** A ref for the input, or for an element around it. The input takes the focus after a refused save. */
  ref: (input: object | null) => void;
  /** Whether the input has lost the focus since the last reset. */
  touched: boolean;
  /** To be spread on a text input. */
  inputProps: Pick<FieldControl<Value>, 'name' | 'onChange' | 'onBlur' | 'ref'> & {
    value: string;
    'aria-invalid': true | undefined;
    readOnly?: boolean;
  };
}

/**
 * The input behind a change, if the change is an event. Some UI kits pass a plain `{ target: { name, value } }`, which
 * is told from ordinary data by the field's name.
 */
function inputOf(change: unknown, name: string): InputLike | undefined {
  const { target, preventDefault } = Object(change) as { target?: InputLike; preventDefault?: unknown };
  if (typeof target !== 'object' || !target) return undefined;
  return typeof preventDefault === 'function' || !isObject(target) || own(target, 'name') === name
    ? target
    : undefined;
}

function blankOf({ type = '', role, inputMode }: InputLike & Partial<HTMLElement>): '' | false | undefined {
  if (type === 'checkbox' || role === 'checkbox' || role === 'switch') return false;
  const isText = /^(text|textarea|email|password|search|tel|url)$/.test(type);
  return isText && !/numeric|decimal/.test(inputMode ?? '') ? '' : undefined;
}

/** Sets a field from a change event, or from the value that a UI kit has passed. */
function change({ field, root, path, describe, onProblem }: Binding, given: unknown, before: unknown): void {
  const input = inputOf(given, path.join('.'));
  if (input) {
    const view = root?.read();
    const value = readInput(input, view?.valueAt(path), getIn(view?.base, path));
    const blank = Array.isArray(value) ? [] : blankOf(input);
    describe({ blank, isSecret: input.type === 'password' });
    field.onChange(value === '' ? null : value);
  } else if (root?.link && hasToJson(given) && given.toJSON() == null) {
    // Date pickers give an invalid `Date` while a date is half typed.
    onProblem(HALF_A_DATE);
    root.link.retract(path, before);
  } else field.onChange(root?.link ? (given ?? null) : given);
}

/**
 * The value at a path of the nearest `EntityData`, with its metadata and handlers.
 * @example const { inputProps, error } = useEntityField<string>('summary')
 */
export function useEntityField<Value = unknown>(path?: PathName): FieldControl<Value> {
  const input = useRef<object | null>(null);
  const [leftIn, setLeftIn] = useState<{ root: Root | undefined }>();
  const binding = useBinding({ path }, { showsError: true, input, onReset: () => setLeftIn(undefined) });
  const { field, root, describe, onBlur: check } = binding;
  const latest = useRef(binding);
  const [wasServerRendered] = useState(root?.isHydrating);
  const text = useRef<HTMLInputElement | null>(null);
  useEffect(() => {
    latest.current = binding;
  });

  const handlers = useMemo(() => {
    const ref = (handle: object | null): void => {
      input.current = handle;
      const control = handle && (controlOf(handle) as HTMLInputElement);
      if (control) describe({ blank: blankOf(control), isSecret: control.type === 'password' });
    };
    return {
      ref,
      textRef: (handle: object | null): void => {
        text.current = handle && (controlOf(handle) as HTMLInputElement);
        ref(handle);
      },
      onChange: (given: unknown): void => change(latest.current, given, latest.current.field.value),
      onBlur: (): void => {
        setLeftIn((former) => (former && former.root === root ? former : { root }));
        check();
      },
    };
  }, [root, describe, check]);

  // What was typed or autofilled before hydration has fired no event that React heard.
  useEffect(() => {
    const target = text.current;
    if (wasServerRendered && target?.type && isFilledIn(target as InputElement))
      change(latest.current, { target }, undefined);
  }, [wasServerRendered]);

  const { ref, textRef, onChange, onBlur } = handlers;
  const name = binding.path.join('.');
  const value = typeof field.value === 'object' ? '' : asText(field.value);
  return {
    ...(field as EntityField<Value>),
    name,
    onChange,
    onBlur,
    ref,
    touched: leftIn !== undefined && leftIn.root === root,
    inputProps: {
      name,
      value,
      onChange,
      onBlur,
      ref: textRef,
      'aria-invalid': field.error ? true : undefined,
      ...(field.readOnly && { readOnly: true }),
    },
  };
}

/** The props of {@link Control}. */
export interface ControlProps<Value = unknown> {
  path: PathName;
  children: (field: FieldControl<Value>) => ReactNode;
}

/**
 * `useEntityField` as a component, so that a keystroke renders only its input.
 * @example <Control path="summary">{({ inputProps }) => <TextInput {...inputProps} />}</Control>
 */
export function Control<Value = unknown>({ path, children }: ControlProps<Value>): ReactNode {
  return children(useEntityField<Value>(path));
}
