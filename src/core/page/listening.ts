// The page that the app runs in, where there is one.
import { addAt, removeAt } from '../helpers/sets';
import { isPageHidden } from './focus';

type Listener = (event: Event) => void;

/** The page gets one listener for each type, since a browser searches all of them to add or to remove one. */
const listeners = /* @__PURE__ */ new Map<string, Set<Listener>>();

function tellListeners(event: Event): void {
  const present = listeners.get(event.type) ?? new Set();
  for (const listener of [...present]) if (present.has(listener)) listener(event);
}

/** Listens to events on the window and on every element in it. Returns a function that stops listening. */
export function listenToPage(types: readonly string[], listener: Listener): () => void {
  const heard = typeof document === 'object' ? types : [];
  for (const type of heard) {
    addAt(listeners, type, listener);
    // `focus` is not captured, since the listener would then also fire whenever an input gets the focus.
    window.addEventListener(type, tellListeners, type !== 'focus');
  }
  return () => {
    for (const type of heard) {
      removeAt(listeners, type, listener);
      if (!listeners.has(type)) window.removeEventListener(type, tellListeners, type !== 'focus');
    }
  };
}

/** Calls `listener` when the user returns to the page or the network reconnects, unless the page is hidden. */
export const listenForReturn = (listener: (cause: 'focus' | 'reconnect') => void): (() => void) =>
  listenToPage(['visibilitychange', 'focus', 'online'], ({ type }) => {
    if (!isPageHidden()) listener(type === 'online' ? 'reconnect' : 'focus');
  });
