// The page that the app runs in, where there is one.

/** Whether the page is in a hidden tab. */
export const isPageHidden = (): boolean =>
  typeof document === 'object' && document.visibilityState === 'hidden';

/** Listens to some events of the window and all that is in it. Returns what stops listening. */
export function listenToPage(types: readonly string[], listener: (event: Event) => void): () => void {
  const heard = typeof document === 'object' ? types : [];
  // Only `focus` must not be captured, since that would also hear each input get the focus.
  for (const type of heard) window.addEventListener(type, listener, type !== 'focus');
  return () => {
    for (const type of heard) window.removeEventListener(type, listener, type !== 'focus');
  };
}

/** Listens for the user's return to a visible page, and for the network's. */
export const listenForReturn = (listener: (cause: 'focus' | 'reconnect') => void): (() => void) =>
  listenToPage(['visibilitychange', 'focus', 'online'], ({ type }) => {
    if (!isPageHidden()) listener(type === 'online' ? 'reconnect' : 'focus');
  });
