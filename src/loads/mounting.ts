// What happens as entries come and go, and as the page gets the focus or the network back.
import { type Engine, type Reader, commitInitialData } from '../engine/engine';
import { release, releaseAll } from '../engine/garbage';
import { addAt, readersOf, removeAt } from '../engine/readers';
import { abortUnneeded, isStale, loadFor } from './loads';
import { isPageHidden, updatePoll } from './polls';

function reloadMounted(engine: Engine, option: 'refetchOnFocus' | 'refetchOnReconnect'): void {
  if (isPageHidden()) return;
  for (const key of engine.readers.keys()) {
    for (const reader of readersOf(engine, key)) {
      const { target, entry } = reader;
      const isWanted =
        entry.load && target.entity.options[option] && isStale(engine, target, entry.staleTime);
      // A poll without a timer came due in a hidden tab.
      if (isWanted || (entry.poll && !engine.polls.has(key))) loadFor(engine, reader);
    }
  }
}

function listenToPage(engine: Engine): () => void {
  if (typeof document !== 'object') return () => undefined;
  const onFocus = (): void => reloadMounted(engine, 'refetchOnFocus');
  const onOnline = (): void => reloadMounted(engine, 'refetchOnReconnect');
  document.addEventListener('visibilitychange', onFocus);
  window.addEventListener('focus', onFocus);
  window.addEventListener('online', onOnline);
  return () => {
    document.removeEventListener('visibilitychange', onFocus);
    window.removeEventListener('focus', onFocus);
    window.removeEventListener('online', onOnline);
  };
}

/** Makes a reader hear of changes to some keys, which it holds in the store. */
export function mount(engine: Engine, reader: Reader, keys: readonly string[]): void {
  if (!engine.hasMounted) {
    engine.hasMounted = true;
    engine.hydration ??= engine.slice;
    releaseAll(engine);
  }
  engine.stopListening ??= listenToPage(engine);
  commitInitialData(engine);
  for (const key of keys) addAt(engine.readers, key, reader);
  if (reader.entry.poll) updatePoll(engine, reader.target.key, loadFor);
}

/** Ends what `mount` began. */
export function unmount(engine: Engine, reader: Reader, keys: readonly string[]): void {
  for (const key of keys) removeAt(engine.readers, key, reader);
  if (reader.entry.poll) updatePoll(engine, reader.target.key, loadFor);
  // StrictMode, and a page that replaces another, mount the same key again at once.
  queueMicrotask(() => {
    for (const key of keys) {
      if (engine.readers.has(key) || key === reader.target.collection) continue;
      abortUnneeded(engine, key);
      release(engine, key);
    }
    if (engine.readers.size) return;
    engine.stopListening?.();
    engine.stopListening = undefined;
  });
}
