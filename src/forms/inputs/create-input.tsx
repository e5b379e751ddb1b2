'use client';
// The one implementation behind every built-in input and field.
import {
  type ForwardRefExoticComponent,
  type KeyboardEvent,
  type ReactNode,
  type SyntheticEvent,
  forwardRef,
  memo,
  useEffect,
  useId,
  useImperativeHandle,
  useRef,
} from 'react';
import { type Fields, asText } from '../../core/json/json';
import { type BindingProps, useBinding } from '../binding/use-binding';
import { Field, nativeProps, words } from './field';
import type { InputElement, Kind, KindProps } from './kinds';
import { useFilledIn, useResetProof } from './use-page-value';
import { useTyping } from './use-typing';

type Props = BindingProps & KindProps & { id?: string; label?: ReactNode; maxLength?: number } & Fields;

/** Safari ends a composition before it reports the key that did so, and only that key's code 229 gives it away. */
const isEnter = ({ key, isComposing, keyCode }: globalThis.KeyboardEvent): boolean =>
  key === 'Enter' && !isComposing && keyCode !== 229;

/** Makes an input of a kind: bare, or `framed` with a label and an error. */
export function createInput<PublicProps>(
  kind: Kind,
  displayName: string,
  framed?: boolean,
): ForwardRefExoticComponent<PublicProps> {
  const Input = forwardRef<InputElement, Props>(function Input(given, ref) {
    const props = given as Props;
    const element = useRef<InputElement>(null);
    const binding = useBinding(props, { showsError: !!framed, input: element });
    const { field, root } = binding;
    const { text, problem, read, compose } = useTyping(kind, props, binding);
    const ownId = useId();
    const { id = ownId, label, maxLength, multiline, onPressEnter } = props;
    const error = problem ?? field.error;
    const isControlled = props.path !== undefined || 'value' in props;

    // eslint-disable-next-line react-hooks/exhaustive-deps -- `multiline` swaps the element
    useImperativeHandle(ref, () => element.current as InputElement, [multiline]);
    binding.describe({ blank: kind.blank?.(props), isSecret: props.type === 'password' });
    useFilledIn(root, id, (inputs) => inputs.forEach(read));
    const isChoice = kind.name === 'select' || kind.name === 'boolean';
    useResetProof(element, isControlled && isChoice);
    // A record refuses to save while an input has a problem. Any other form relies on the browser's validation for
    // that.
    const blocker = root?.link ? '' : (problem?.message ?? '');
    useEffect(() => element.current?.setCustomValidity(blocker), [blocker]);

    const also =
      <Event extends SyntheticEvent<InputElement>>(name: string, handle: (event: Event) => unknown) =>
      (event: Event): void => {
        (props[name] as ((event: Event) => void) | undefined)?.(event);
        handle(event);
      };
    // A half-typed date has no value, so starting or clearing one fires no change.
    const readDate = ({ currentTarget: input }: SyntheticEvent<InputElement>): void => {
      if (input.validity.badInput !== !!problem) read(input);
    };
    const hasCounter = kind.name === 'string' && maxLength !== undefined;
    const attributes: Fields = {
      name: props.path,
      ...nativeProps(props),
      // A browser ignores `readOnly` on a select and a checkbox.
      ...(field.readOnly && (isChoice ? { disabled: true } : { readOnly: true })),
      id,
      ref: element,
      className: words('reflorp-input', `reflorp-${kind.name}`, props.className),
      'data-changed': field.changed || undefined,
      'data-conflict': !!field.conflict || undefined,
      'aria-invalid': !!error || props['aria-invalid'],
      'aria-describedby': words(
        props['aria-describedby'],
        framed && error && `${id}-error`,
        hasCounter && `${id}-counter`,
      ),
      onChange: ({ currentTarget }: SyntheticEvent<InputElement>) => read(currentTarget),
      onCompositionStart: also('onCompositionStart', ({ currentTarget }) => compose(currentTarget, true)),
      onCompositionEnd: also('onCompositionEnd', ({ currentTarget }) => compose(currentTarget, false)),
      onBlur: also('onBlur', (event) => {
        if (kind.name === 'date') readDate(event);
        binding.onBlur();
      }),
      ...(kind.name === 'date' && { onKeyUp: also('onKeyUp', readDate) }),
      ...(onPressEnter && {
        onKeyDown: also(
          'onKeyDown',
          (event: KeyboardEvent<InputElement>) => isEnter(event.nativeEvent) && onPressEnter(event),
        ),
      }),
    };
    const value = isControlled ? (field.value ?? null) : undefined;
    const control = (
      <>
        {kind.render(attributes, value, isControlled ? text : undefined, props)}
        {hasCounter && (
          <span className="reflorp-counter" id={`${id}-counter`}>
            {asText(value).length}/{maxLength}
          </span>
        )}
      </>
    );
    return framed ? (
      <Field
        label={label}
        htmlFor={id}
        error={error}
        changed={field.changed}
        className={`reflorp-${kind.name}-field`}
      >
        {control}
      </Field>
    ) : (
      control
    );
  });
  return Object.assign(memo(Input), { displayName }) as never;
}
