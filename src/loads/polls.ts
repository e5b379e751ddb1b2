// Keeps one timer for each key that a mounted entry polls.
import type { Engine, Reader } from '../engine/engine';
import { readersOf } from '../engine/readers';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { startTimer } from '../http/timers';

type LoadFor = (engine: Engine, reader: Reader) => void;

/** A failing poll's wait stops doubling here. */
const MAX_WAIT = 300_000;

/** Whether the page is in a hidden tab. */
export const isPageHidden = (): boolean =>
  typeof document === 'object' && document.visibilityState === 'hidden';

/** Names a target's poll. Each of a record's queries has its own. */
export const pollKey = ({ key, view }: Target): string => `${key}#${view}`;

function mostEager(engine: Engine, { key, view }: Target): { reader: Reader; interval: number } | undefined {
  const pollers = readersOf(engine, key).flatMap((reader) =>
    reader.entry.poll && reader.target.view === view ? { reader, interval: reader.entry.poll } : [],
  );
  return pollers.sort((a, b) => a.interval - b.interval)[0];
}

/** Starts the wait for a target's next poll anew. `refusal` is why the load that has just ended failed. */
export function restartPoll(engine: Engine, target: Target, loadFor: LoadFor, refusal?: Refusal): void {
  const { polls } = engine;
  const key = pollKey(target);
  const former = polls.get(key);
  former?.stop?.();
  polls.delete(key);
  const poller = mostEager(engine, target);
  if (!poller) return;
  const { interval, reader } = poller;
  const failures = refusal ? (former?.failures ?? 0) + 1 : 0;
  const wait = Math.max(
    interval,
    Math.min(interval * 2 ** (failures - 1), MAX_WAIT),
    refusal?.retryAfter ?? 0,
  );
  const stop = startTimer(() => {
    polls.set(key, { interval, failures });
    // The reader may have left while another with the same interval stays.
    if (!isPageHidden()) loadFor(engine, mostEager(engine, target)?.reader ?? reader);
  }, wait);
  polls.set(key, { interval, failures, stop });
}

/** Follows a change among a target's readers. A wait that has the right interval goes on. */
export function updatePoll(engine: Engine, target: Target, loadFor: LoadFor): void {
  const interval = mostEager(engine, target)?.interval;
  if (engine.polls.get(pollKey(target))?.interval !== interval) restartPoll(engine, target, loadFor);
}
