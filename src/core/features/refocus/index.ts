// The `refetchOnFocus` and `refetchOnReconnect` options.
import { type Feature, noteSkipped } from '../../engine/hooks';
import type { Reader } from '../../engine/types/reader';
import { isStale, loadFor } from '../../loads/loads';
import { listenForReturn } from '../../page/listening';

/** Loads the stale entries again when the user comes back to the page, or the network does. */
export const refocus: Feature = (engine) => {
  const readers = new Set<Reader>();
  let stopListening: () => void;

  function reloadStale(cause: 'focus' | 'reconnect'): void {
    for (const reader of readers) {
      const { target, entry } = reader;
      const isWanted = target.entity.options[cause === 'focus' ? 'refetchOnFocus' : 'refetchOnReconnect'];
      if (!isWanted) continue;
      if (isStale(engine, target, entry.staleTime)) loadFor(engine, reader, cause);
      else noteSkipped(engine, target, 'fresh');
    }
  }

  return {
    follow(reader) {
      if (!reader.entry.load) return undefined;
      if (!readers.size) stopListening = listenForReturn(reloadStale);
      readers.add(reader);
      return {
        stop() {
          readers.delete(reader);
          if (!readers.size) stopListening();
        },
      };
    },
  };
};
