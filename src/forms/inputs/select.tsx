'use client';
// A select that shows exactly its value: one that is not among its options gets an option of its own.
import { type ReactElement, type ReactNode, type RefObject, useState } from 'react';
import type { Fields } from '../../paths/json';
import { useBeforePaint } from '../../react/effects';
import { keep } from '../binding/view';
import type { Kind } from './kinds';
import { type SelectOption, choicesOf, chosenIn } from './options';

interface Props {
  attributes: Fields;
  /** `undefined` in an uncontrolled one. */
  value: unknown;
  options: readonly SelectOption[] | undefined;
}

/** The values of the `<option>` children. Only the page knows them, since a child may be any component. */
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
    // A value that is not offered cannot be chosen again, so it goes only by a change of its own.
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
