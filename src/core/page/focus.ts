// Tells where the user's attention is: which element has the focus, and whether the page is hidden.

/** The focused element. `document.activeElement` would stop at the host of a shadow root. */
export function focusedElement(): Element | undefined {
  let element = typeof document === 'object' ? document.activeElement : null;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element ?? undefined;
}

/** Whether the page is in a hidden tab. */
export const isPageHidden = (): boolean =>
  typeof document === 'object' && document.visibilityState === 'hidden';
