// Finds the element that has the focus.

/** The focused element. `document.activeElement` would stop at the host of a shadow root. */
export function focusedElement(): Element | undefined {
  let element = typeof document === 'object' ? document.activeElement : null;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element ?? undefined;
}
