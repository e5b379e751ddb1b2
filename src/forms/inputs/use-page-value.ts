'use client';
// Keeps an input in step with its field where the page changes it without an event: before hydration, and at a reset.
import { type RefObject, useEffect, useRef, useState } from 'react';
import { useBeforePaint } from '../../react/effects';
import type { Root } from '../binding/root';
import type { InputElement } from './kinds';

/** Whether an element of the server's HTML has been typed in or autofilled. */
export function isFilledIn(element: InputElement): boolean {
  if (/checkbox|radio/.test(element.type)) return element.checked !== element.defaultChecked;
  if (!element.type.startsWith('select')) {
    // A browser cleans a value for its input's type, and may empty it. A copy shows what it makes of the server's value.
    const untouched = element.cloneNode() as InputElement;
    untouched.value = element.defaultValue;
    return element.value !== untouched.value;
  }
  const options = Array.from(element.options);
  // With no option marked, the browser shows the first.
  const isDefault = (option: HTMLOptionElement, index: number): boolean =>
    option.defaultSelected ||
    (index === 0 && !element.multiple && !options.some((each) => each.defaultSelected));
  return options.some((option, index) => option.selected !== isDefault(option, index));
}

/** Saves what an element shows, and returns a function that restores it. */
function keepState(element: InputElement): () => void {
  const { value, checked } = element;
  const selected = Array.from(element.options ?? [], (option) => [option, option.selected] as const);
  return () => {
    if (!selected.length)
      Object.assign(element, /checkbox|radio/.test(element.type) ? { checked } : { value });
    for (const [option, isSelected] of selected) option.selected = isSelected;
  };
}

/** An input, or a fieldset's inputs, with their state, if the user has filled any of them in. */
function filledIn(element: Element | null): { input: InputElement; restore: () => void }[] {
  const inputs = (
    element?.tagName === 'FIELDSET' ? Array.from(element.querySelectorAll('input')) : [element ?? []].flat()
  ) as InputElement[];
  return inputs.some(isFilledIn) ? inputs.map((input) => ({ input, restore: keepState(input) })) : [];
}

/** The element with an id, also inside a shadow root. */
function elementById(id: string, root: Document | ShadowRoot): Element | null {
  let found: Element | null = root.getElementById(id);
  for (const { shadowRoot } of found ? [] : Array.from(root.querySelectorAll('*')))
    found ??= shadowRoot && elementById(id, shadowRoot);
  return found;
}

/**
 * Calls `take` with the input, or the fieldset's inputs, at `id` if the user filled any in before hydration. It reads
 * them during the render, since hydration overwrites a text area.
 */
export function useFilledIn(
  root: Root | undefined,
  id: string,
  take: (inputs: InputElement[]) => void,
): void {
  const [found] = useState(() =>
    root?.isHydrating && typeof document === 'object' ? filledIn(elementById(id, document)) : [],
  );
  const isTaken = useRef(false);
  useEffect(() => {
    if (isTaken.current || !found.length) return;
    isTaken.current = true;
    for (const { restore } of found) restore();
    take(found.map(({ input }) => input));
  });
}

/**
 * Keeps a form's reset, such as the one after its action, from changing the selects, radios and checkboxes in an
 * element. React already does this for text inputs.
 */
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
