'use client';
// A select that always shows its real value. A value that is not among the options gets an extra option.
import { type ReactElement, type ReactNode, type RefObject, useState } from 'react';
import type { Fields } from '../../core/json/json';
import { useBeforePaint } from '../../react/effects';
import { keep } from '../binding/view';
import type { Kind } from './kinds';
import { type SelectOption, choicesOf, chosenIn } from './options';

interface Props {
  attributes: Fields;
  /** `undefined` in an uncontrolled select. */
  value: unknown;
  options: readonly SelectOption[] | undefined;
}

/** The values of the `<option>` children. They are read from the DOM, since a child may be any component. */
function useChildOptions(element: RefObject<HTMLSelectElement>, hasChildren: boolean): string[] | undefined {
  const [texts, setTexts] = useState<string[]>();
  useBeforePaint(() => {
    if (!hasChildren) return undefined;
    const select = element.current;
    const look = (): void => {
      const listed = Array.from(select.options).filter((option) => !option.dataset.unlisted);
      setTexts((former) =>
        keep(
          former,
          listed.map((option) => option.value),
        ),
      );
    };
    const observer = new MutationObserver(look);
    observer.observe(select, { childList: true, subtree: true });
    look();
    return () => observer.disconnect();
  });
  return hasChildren ? texts : [];
}

function Select({
  attributes: { children, placeholder, ...attributes },
  value,
  options,
}: Props): ReactElement {
  const childTexts = useChildOptions(attributes.ref as RefObject<HTMLSelectElement>, Boolean(children));
  const choices = choicesOf(options);
  const chosen = value === undefined ? [] : chosenIn(value, attributes.multiple).map(({ text }) => text);
  const isListed = (text: string): boolean =>
    (text === '' && placeholder !== undefined) ||
    choices.some((choice) => choice.text === text) ||
    (childTexts?.includes(text) ?? true);
  return (
    <select {...attributes} value={attributes.multiple && value !== undefined ? chosen : chosen[0]}>
      {placeholder !== undefined && <option value="">{placeholder as string}</option>}
      {[...new Set(chosen)]
        .filter((text) => !isListed(text))
        .map((text) => (
          <option key={text} value={text} data-unlisted>
            {text}
          </option>
        ))}
      {choices.map(({ label, text, ...choice }) => (
        <option key={text} {...choice} value={text}>
          {label}
        </option>
      ))}
      {children as ReactNode}
    </select>
  );
}

/** A choice. Values keep the type that they have in `options`. */
export const select: Kind = {
  name: 'select',
  blank: ({ multiple }) => (multiple ? [] : undefined),
  read({ multiple, options: elements }, { options }, { current }) {
    const all = Array.from(elements);
    const chosen = chosenIn(current, multiple);
    const isChosen = (option: HTMLOptionElement): boolean => chosen.some(({ text }) => text === option.value);
    // A value that is not among the options cannot be chosen again, so it is removed only if the user deselects it
    // alone.
    const hasOtherChange = all.some(
      (option) => !option.dataset.unlisted && option.selected !== isChosen(option),
    );
    const values = all
      .filter((option) => option.selected || (multiple && hasOtherChange && option.dataset.unlisted))
      .map(({ value, dataset }) => {
        const choice = (dataset.unlisted ? chosen : choicesOf(options)).find(({ text }) => text === value);
        return choice ? choice.value : value || null;
      });
    return { value: multiple ? values : (values[0] ?? null) };
  },
  render: (attributes, value, _, { options }) => (
    <Select attributes={attributes} value={value} options={options} />
  ),
};
