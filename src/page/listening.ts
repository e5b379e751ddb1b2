// The page that the app runs in, where there is one.

/** Whether the page is in a hidden tab. */
export const isPageHidden = (): boolean =>
  typeof document === 'object' && document.visibilityState === 'hidden';

/** Listens to events on the window and on every element in it. Returns a function that stops listening. */
export function listenToPage(types: readonly string[], listener: (event: Event) => void): () => void {
  const heard = typeof document === 'object' ? types : [];
  // `focus` is not captured, since the listener would then also fire whenever an input gets the focus.
  for (const type of heard) window.addEventListener(type, listener, type !== 'focus');
  return () => {
    for (const type of heard) window.removeEventListener(type, listener, type !== 'focus');
  };
}

/** Calls `listener` when the user returns to the page or the network reconnects, unless the page is hidden. */
export const listenForReturn = (listener: (cause: 'focus' | 'reconnect') => void): (() => void) =>
  listenToPage(['visibilitychange', 'focus', 'online'], ({ type }) => {
    if (!isPageHidden()) listener(type === 'online' ? 'reconnect' : 'focus');
  });
