// Keeps one timer for each key that a mounted entry polls.
import type { Engine, Reader } from '../engine/engine';
import { readersOf } from '../engine/readers';
import { startTimer } from '../http/timers';

type LoadFor = (engine: Engine, reader: Reader) => void;

/** Whether the page is in a hidden tab. */
export const isPageHidden = (): boolean =>
  typeof document === 'object' && document.visibilityState === 'hidden';

function mostEager(engine: Engine, key: string): { reader: Reader; interval: number } | undefined {
  const pollers = readersOf(engine, key).flatMap((reader) =>
    reader.entry.poll ? { reader, interval: reader.entry.poll } : [],
  );
  return pollers.sort((a, b) => a.interval - b.interval)[0];
}

/** Starts the wait for a key's next poll anew. */
export function restartPoll(engine: Engine, key: string, loadFor: LoadFor): void {
  engine.polls.get(key)?.stop();
  engine.polls.delete(key);
  const poller = mostEager(engine, key);
  if (!poller) return;
  const stop = startTimer(() => {
    engine.polls.delete(key);
    if (!isPageHidden()) loadFor(engine, poller.reader);
  }, poller.interval);
  engine.polls.set(key, { interval: poller.interval, stop });
}

/** Follows a change among a key's readers. A wait that has the right interval goes on. */
export function updatePoll(engine: Engine, key: string, loadFor: LoadFor): void {
  if (engine.polls.get(key)?.interval !== mostEager(engine, key)?.interval) restartPoll(engine, key, loadFor);
}
