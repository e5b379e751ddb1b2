'use client';
// Keeps an input in step with its field where the page changes it without an event: before hydration, and at a reset.
import { type RefObject, useEffect, useRef, useState } from 'react';
import { useBeforePaint } from '../../react/effects';
import type { Root } from '../binding/root';
import type { InputElement } from './kinds';

/** Whether an element of the server's HTML has been typed in or autofilled. */
function isFilledIn(element: InputElement): boolean {
  if (/checkbox|radio/.test(element.type)) return element.checked !== element.defaultChecked;
  if (!element.type.startsWith('select'))
    return (
      element.value !== element.defaultValue.replaceAll(element.type === 'textarea' ? '\r' : /[\r\n]/g, '')
    );
  const options = Array.from(element.options);
  // With no option marked, the browser shows the first.
  const isDefault = (option: HTMLOptionElement, index: number): boolean =>
    option.defaultSelected ||
    (index === 0 && !element.multiple && !options.some((each) => each.defaultSelected));
  return options.some((option, index) => option.selected !== isDefault(option, index));
}

/** What an element shows, as something that puts it back. */
function keepState(element: InputElement): () => void {
  const { value, checked } = element;
  const selected = Array.from(element.options ?? [], (option) => [option, option.selected] as const);
  return () => {
    if (!selected.length)
      Object.assign(element, /checkbox|radio/.test(element.type) ? { checked } : { value });
    for (const [option, isSelected] of selected) option.selected = isSelected;
  };
}

/**
 * Hands `take` each input under an id that was filled in before hydration. It looks during the render, since hydrating
 * a text area overwrites it.
 */
export function useFilledIn(
  root: Root | undefined,
  id: string,
  take: (inputs: InputElement[]) => void,
): void {
  const [found] = useState(() => {
    const element = root?.isHydrating && typeof document === 'object' ? document.getElementById(id) : null;
    const inputs = (
      element?.tagName === 'FIELDSET' ? Array.from(element.querySelectorAll('input')) : [element ?? []].flat()
    ) as InputElement[];
    return inputs.some(isFilledIn) ? inputs.map((input) => ({ input, restore: keepState(input) })) : [];
  });
  const isTaken = useRef(false);
  useEffect(() => {
    if (isTaken.current || !found.length) return;
    isTaken.current = true;
    for (const { restore } of found) restore();
    take(found.map(({ input }) => input));
  });
}

/** Makes a form's reset, as after its action, leave the inputs under an element as they are. React does so for text. */
export function useResetProof(element: RefObject<Element | null>, isControlled: boolean): void {
  useBeforePaint(() => {
    const { current } = element;
    const { form } = (current ?? {}) as Partial<InputElement>;
    if (!current || !isControlled) return undefined;
    const onReset = (): void => {
      for (const each of [current, ...Array.from(current.querySelectorAll('input, option'))]) {
        if (each instanceof HTMLOptionElement) each.defaultSelected = each.selected;
        else if (each instanceof HTMLInputElement) each.defaultChecked = each.checked;
      }
    };
    form?.addEventListener('reset', onReset);
    return () => form?.removeEventListener('reset', onReset);
  }, [element, isControlled]);
}
