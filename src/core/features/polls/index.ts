// The `poll` option: loads an entry again some time after each of its loads has ended.
import type { Feature } from '../../engine/hooks';
import { readersOf } from '../../engine/readers';
import type { Reader } from '../../engine/types/reader';
import type { Refusal } from '../../entities/failure';
import type { Target } from '../../entities/target';
import { startTimer } from '../../helpers/timers';
import { loadFor } from '../../loads/loads';
import { isPageHidden } from '../../page/focus';
import { listenForReturn } from '../../page/listening';

/** The wait doubles as a poll keeps failing, up to this many ms. */
const MAX_WAIT = 300_000;

/** The timer that is shared by all entries that poll one target. */
interface Poll {
  interval: number;
  /** How many loads have failed in a row. */
  failures: number;
  /** Cancels the timer. It is absent once the timer has fired. */
  stop?: () => void;
}

/** Each of a record's queries has its own poll. */
const nameOf = ({ key, view }: Target): string => `${key} ${view}`;

/** Keeps one timer for each target that a mounted entry polls. */
export const polls: Feature = (engine) => {
  const pollers = new Set<Reader>();
  const running = new Map<string, Poll>();

  const mostEager = ({ key, view }: Target): Reader | undefined =>
    readersOf(engine, key)
      .filter((reader) => pollers.has(reader) && reader.target.view === view)
      .sort((a, b) => (a.entry.poll as number) - (b.entry.poll as number))[0];

  function restart(target: Target, refusal?: Refusal): void {
    const name = nameOf(target);
    const former = running.get(name);
    former?.stop?.();
    running.delete(name);
    const interval = mostEager(target)?.entry.poll;
    if (!interval) return;
    const failures = refusal ? (former?.failures ?? 0) + 1 : 0;
    const wait = Math.max(
      interval,
      Math.min(interval * 2 ** (failures - 1), MAX_WAIT),
      refusal?.retryAfter ?? 0,
    );
    const stop = startTimer(() => {
      running.set(name, { interval, failures });
      if (!isPageHidden()) loadFor(engine, mostEager(target) as Reader, 'poll');
    }, wait);
    running.set(name, { interval, failures, stop });
  }

  /** Restarts a target's timer after its pollers have changed, unless the shortest interval is still the same. */
  function update(target: Target): void {
    if (running.get(nameOf(target))?.interval !== mostEager(target)?.entry.poll) restart(target);
  }

  return {
    afterLoad: restart,
    follow(reader) {
      if (!reader.entry.poll) return undefined;
      let { target } = reader;
      pollers.add(reader);
      update(target);
      // If a poll has no timer, it came due while the tab was hidden, so load now.
      const stopListening = listenForReturn(() => {
        if (!running.get(nameOf(target))?.stop) loadFor(engine, reader, 'poll');
      });
      return {
        notice() {
          if (target === reader.target) return;
          update(target);
          target = reader.target;
          update(target);
        },
        stop() {
          stopListening();
          pollers.delete(reader);
          update(target);
        },
      };
    },
  };
};
