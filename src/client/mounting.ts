// What happens as entries come and go, and as the page gets the focus or the network back.
import { type Engine, type Reader, enrol, flush, readersOf, withdraw } from './engine';
import { release, releaseAll } from './garbage';
import { abandon, isPageHidden, isStale, load, schedulePoll } from './loads';

function listen(engine: Engine): () => void {
  const reload = (option: 'refetchOnFocus' | 'refetchOnReconnect') => (): void => {
    if (isPageHidden()) return;
    for (const key of engine.readers.keys()) {
      for (const { target, entry, send } of readersOf(engine, key)) {
        const isWanted =
          entry.load && target.entity.options[option] && isStale(engine, target, entry.staleTime);
        // A poll without a timer came due in a hidden tab.
        if (isWanted || (entry.poll && !engine.polls.has(key))) void load(engine, target, { send });
      }
    }
  };
  const onFocus = reload('refetchOnFocus');
  const onOnline = reload('refetchOnReconnect');
  const change = (how: 'addEventListener' | 'removeEventListener'): void => {
    if (typeof document !== 'object') return;
    document[how]('visibilitychange', onFocus);
    window[how]('focus', onFocus);
    window[how]('online', onOnline);
  };
  change('addEventListener');
  return () => change('removeEventListener');
}

/** Makes a reader hear of changes to some keys, which it holds in the store. */
export function mount(engine: Engine, reader: Reader, keys: readonly string[]): void {
  if (!engine.hasMounted) {
    engine.hasMounted = true;
    engine.hydration ??= engine.slice;
    releaseAll(engine);
  }
  engine.stopListening ??= listen(engine);
  flush(engine);
  for (const key of keys) enrol(engine.readers, key, reader);
  if (reader.entry.poll) schedulePoll(engine, reader.target.key, true);
}

/** Ends what `mount` began. */
export function unmount(engine: Engine, reader: Reader, keys: readonly string[]): void {
  for (const key of keys) withdraw(engine.readers, key, reader);
  if (reader.entry.poll) schedulePoll(engine, reader.target.key, true);
  // StrictMode, and a page that replaces another, mount the same key again at once.
  queueMicrotask(() => {
    for (const key of keys) {
      if (engine.readers.has(key) || key === reader.target.collection) continue;
      abandon(engine, key);
      release(engine, key);
    }
    if (engine.readers.size) return;
    engine.stopListening?.();
    engine.stopListening = undefined;
  });
}
