// What happens as entries come and go, and as the page gets the focus or the network back.
import { currentTarget } from '../engine/aliases';
import { type Engine, type Reader, commitInitialData } from '../engine/engine';
import { release, releaseAll } from '../engine/garbage';
import { addAt, allIn, readersOf, removeAt } from '../engine/readers';
import { loadableOf } from '../store/selectors';
import { abortUnneeded, isStale, loadFor } from './loads';
import { isPageHidden, pollKey, updatePoll } from './polls';

function reloadMounted(engine: Engine, option: 'refetchOnFocus' | 'refetchOnReconnect'): void {
  if (isPageHidden()) return;
  for (const key of engine.readers.keys()) {
    for (const reader of readersOf(engine, key)) {
      const { target, entry } = reader;
      const isWanted =
        entry.load && target.entity.options[option] && isStale(engine, target, entry.staleTime);
      // A poll without a timer came due in a hidden tab.
      if (isWanted || (entry.poll && !engine.polls.get(pollKey(target))?.stop)) loadFor(engine, reader);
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

/** The keys whose changes a reader hears of, and which it holds in the store. */
function keysOf({ target, previousKey }: Reader): string[] {
  const keys = [target.key];
  if (target.kind === 'list') keys.push(target.collection);
  if (target.temporary && target.temporary.key !== target.key) keys.push(target.temporary.key);
  if (previousKey && previousKey !== target.key) keys.push(previousKey);
  return keys;
}

/** Makes a reader hear of changes. */
export function mount(engine: Engine, reader: Reader): void {
  if (!engine.hasMounted) {
    engine.hasMounted = true;
    engine.hydration ??= engine.slice;
    releaseAll(engine);
  }
  engine.stopListening ??= listenToPage(engine);
  commitInitialData(engine);
  for (const key of keysOf(reader)) addAt(engine.readers, key, reader);
  if (reader.entry.poll) updatePoll(engine, reader.target, loadFor);
}

/** Ends what `mount` began. */
export function unmount(engine: Engine, reader: Reader): void {
  const { target } = reader;
  const keys = keysOf(reader);
  for (const key of keys) removeAt(engine.readers, key, reader);
  if (reader.entry.poll) updatePoll(engine, target, loadFor);
  // StrictMode, and a page that replaces another, mount the same key again at once.
  queueMicrotask(() => {
    for (const key of keys) {
      if (engine.readers.has(key) || key === target.collection) continue;
      abortUnneeded(engine, key);
      release(engine, key);
    }
    if (engine.readers.size) return;
    engine.stopListening?.();
    engine.stopListening = undefined;
  });
}

function loadIfNew(engine: Engine, reader: Reader): void {
  const { target, entry } = reader;
  const isMounted = engine.readers.get(target.key)?.has(reader);
  if (entry.load && isMounted && loadableOf(engine.slice, target)?.loadedAt === undefined)
    loadFor(engine, reader);
}

/** Moves the readers and forms whose ids lead elsewhere by now. */
export function followAliases(engine: Engine): void {
  for (const reader of allIn(engine.readers)) {
    const former = reader.target;
    const target = currentTarget(engine, former);
    if (target.key === former.key && target.view === former.view) continue;
    unmount(engine, reader);
    reader.target = target;
    mount(engine, reader);
    reader.notify();
    // The load that has told of it is stored first. Two entries on an alias such as `random` must not chase each other.
    if (former.alias === undefined || target.alias === undefined)
      queueMicrotask(() => loadIfNew(engine, reader));
  }
  for (const part of allIn(engine.forms)) {
    if (!part.target) continue;
    removeAt(engine.forms, part.target.key, part);
    part.target = currentTarget(engine, part.target);
    addAt(engine.forms, part.target.key, part);
  }
}
