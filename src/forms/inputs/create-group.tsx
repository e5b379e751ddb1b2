'use client';
// The shared implementation of radio groups and checkbox groups.
import {
  type FocusEvent,
  type ForwardRefExoticComponent,
  type ReactNode,
  forwardRef,
  memo,
  useId,
  useImperativeHandle,
  useRef,
} from 'react';
import type { Fields } from '../../core/json/json';
import { type BindingProps, useBinding } from '../binding/use-binding';
import { ErrorMessage, nativeProps, words } from './field';
import { type Choice, type SelectOption, choicesOf, chosenIn } from './options';
import { useFilledIn, useResetProof } from './use-page-value';

type Props = BindingProps & {
  id?: string;
  name?: string;
  label?: ReactNode;
  options?: readonly SelectOption[];
  onBlur?: (event: FocusEvent) => void;
} & Fields;

/** Makes a field with an input for each option. */
export function createGroup<PublicProps>(
  type: 'radio' | 'checkbox',
  displayName: string,
): ForwardRefExoticComponent<PublicProps> {
  const isMultiple = type === 'checkbox';
  const Group = forwardRef<HTMLFieldSetElement, Props>(function Group(given, ref) {
    const props = given as Props;
    const element = useRef<HTMLFieldSetElement>(null);
    const { field, root, describe, onBlur } = useBinding(props, { showsError: true, input: element });
    const ownId = useId();
    // The default name is a unique id, not the path: all rows of a list have the same path, and radios that share a
    // name form one group.
    const { id = ownId, name = ownId, label, options } = props;
    const { value, error, changed, conflict } = field;
    const chosen = chosenIn(value, isMultiple);
    const listed = choicesOf(options);
    const isIn = (choices: Choice[], { text }: Choice): boolean => choices.some((each) => each.text === text);
    const choices = [...listed, ...chosen.filter((choice) => choice.text && !isIn(listed, choice))];

    const choose = (next: Choice[]): void => {
      const values = next.map((choice) => choice.value);
      field.onChange(isMultiple ? values : values[0]);
    };
    const toggle = (choice: Choice): void => {
      const others = isMultiple ? chosen.filter(({ text }) => text !== choice.text) : [];
      choose(isMultiple && isIn(chosen, choice) ? others : [...others, choice]);
    };
    const leave = (event: FocusEvent): void => {
      props.onBlur?.(event);
      if (!event.currentTarget.contains(event.relatedTarget)) onBlur();
    };
    describe({ blank: isMultiple ? [] : undefined });
    useImperativeHandle(ref, () => element.current as HTMLFieldSetElement, []);
    useFilledIn(root, id, (inputs) => choose(choices.filter((_, index) => inputs[index]?.checked)));
    useResetProof(element, true);

    return (
      <fieldset
        role={isMultiple ? undefined : 'radiogroup'}
        {...nativeProps(props)}
        {...(field.readOnly && { disabled: true })}
        id={id}
        ref={element}
        name={undefined}
        className={words('reflorp-field', `reflorp-${type}-group`, props.className)}
        data-changed={changed || undefined}
        data-conflict={!!conflict || undefined}
        aria-invalid={(!isMultiple && !!error) || undefined}
        aria-describedby={words(props['aria-describedby'], error && `${id}-error`)}
        onBlur={leave}
      >
        {label != null && <legend className="reflorp-label">{label}</legend>}
        {choices.map((choice) => (
          <label key={choice.text} className="reflorp-choice">
            <input
              type={type}
              className={`reflorp-input reflorp-${type}`}
              name={name}
              value={choice.text}
              checked={isIn(chosen, choice)}
              disabled={choice.disabled}
              aria-invalid={(isMultiple && !!error) || undefined}
              onChange={() => toggle(choice)}
            />
            {choice.label}
          </label>
        ))}
        <ErrorMessage of={id} error={error} />
      </fieldset>
    );
  });
  return Object.assign(memo(Group), { displayName }) as never;
}
