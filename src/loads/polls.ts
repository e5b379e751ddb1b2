// Keeps one timer for each key that a mounted entry polls.
import type { Engine, Reader } from '../engine/engine';
import { readersOf } from '../engine/readers';
import type { Refusal } from '../entities/failure';
import { startTimer } from '../http/timers';

type LoadFor = (engine: Engine, reader: Reader) => void;

/** A failing poll's wait stops doubling here. */
const MAX_WAIT = 300_000;

/** Notes how a key's load has ended. */
export function countFailure({ session }: Engine, key: string, refusal: Refusal | undefined): void {
  const count = (session.failures.get(key)?.count ?? 0) + 1;
  if (refusal) session.failures.set(key, { count, retryAfter: refusal.retryAfter ?? 0 });
  else session.failures.delete(key);
}

function waitFor({ session }: Engine, key: string, interval: number): number {
  const { count = 1, retryAfter = 0 } = session.failures.get(key) ?? {};
  return Math.max(interval, Math.min(interval * 2 ** (count - 1), MAX_WAIT), retryAfter);
}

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
  const stop = startTimer(
    () => {
      engine.polls.delete(key);
      if (!isPageHidden()) loadFor(engine, poller.reader);
    },
    waitFor(engine, key, poller.interval),
  );
  engine.polls.set(key, { interval: poller.interval, stop });
}

/** Follows a change among a key's readers. A wait that has the right interval goes on. */
export function updatePoll(engine: Engine, key: string, loadFor: LoadFor): void {
  if (engine.polls.get(key)?.interval !== mostEager(engine, key)?.interval) restartPoll(engine, key, loadFor);
}
