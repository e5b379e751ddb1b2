// Gives the focus to the first invalid input after a refused save, unless the user has typed on.
import { focusedElement } from '../../core/page/focus';

/** An element, or what a UI kit's `ref` gives in its place. */
type Handle = Partial<HTMLElement>;

const CONTROL =
  ':is(input:not([type=hidden]), textarea, select, button, [tabindex]):not([aria-hidden=true], :disabled)';

/** The element to focus for a handle. A UI kit's `ref` may point at a wrapper around its input. */
export function controlOf(handle: Handle): Handle {
  if (handle.matches?.(CONTROL) ?? true) return handle;
  return (
    handle.querySelector?.<HTMLElement>(':checked[type=radio]') ??
    handle.querySelector?.<HTMLElement>(CONTROL) ??
    handle
  );
}

function inPageOrder(a: Handle, b: Handle): number {
  if (!a.compareDocumentPosition || !b.compareDocumentPosition) return 0;
  return a.compareDocumentPosition(b as Node) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

/** Tracks one form's inputs, to move the focus after a refused save. */
export class Focus {
  /** A function for each input, which returns its element while the input is invalid. */
  readonly inputs = new Set<() => Handle | undefined>();
  #typedCount = 0;

  /** Notes that something has been typed or chosen. */
  readonly noteTyping = (): void => {
    this.#typedCount++;
  };

  /**
   * Watches for typing during a save. The returned function stops watching, and says whether the user has typed since.
   */
  watch(): () => boolean {
    const page = typeof document === 'object' ? document : undefined;
    const before = this.#typedCount;
    const onInput = (): void => this.noteTyping();
    page?.addEventListener('input', onInput, true);
    return () => {
      page?.removeEventListener('input', onInput, true);
      return this.#typedCount > before;
    };
  }

  /** Focuses the first invalid input, unless an invalid input of another form, earlier on the page, has the focus. */
  moveToInvalid(): void {
    const invalid = [...this.inputs].flatMap((input) => input() ?? []).map(controlOf);
    const active = focusedElement() as Handle | undefined;
    if (active?.getAttribute?.('aria-invalid') === 'true') invalid.push(active);
    for (const input of invalid.sort(inPageOrder)) {
      input.focus?.();
      // A hidden input cannot take the focus, and then the next input is tried.
      if (!input.nodeType || input.matches?.(':focus') || focusedElement() !== active) return;
    }
  }
}
