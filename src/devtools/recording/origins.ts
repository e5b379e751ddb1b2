// Works out which request has led to a load. The core starts such a load right after that request's reply, so it is one
// of the requests that have just ended. This way the core need not pass an id through every function.
import type { Load } from '../../core/engine/types/load';
import type { Target } from '../../core/entities/target';
import { startTimer } from '../../core/helpers/timers';
import type { Cause } from '../../core/http/connection';

interface Ended {
  id: number;
  target: Target;
  cause: Cause;
}

/** A write may wait for its read-back before it refreshes anything, so other writes can end in between. */
const KEPT_WRITES = 20;

/** The origins of one engine's loads. */
export class Origins {
  readonly #bySignal = new WeakMap<AbortSignal, number>();
  #writes: Ended[] = [];
  /** The requests that have ended in the present task. */
  #justEnded: Ended[] = [];

  /** Notes that a request has ended. */
  noteEnd(id: number, target: Target, cause: Cause): void {
    const ended = { id, target, cause };
    if (['save', 'delete', 'call'].includes(cause))
      this.#writes = [...this.#writes, ended].slice(-KEPT_WRITES);
    if (!this.#justEnded.length) startTimer(() => this.#justEnded.splice(0), 0);
    this.#justEnded.push(ended);
  }

  /** Notes the origin of a load that is being asked for now. */
  noteLoad({ target, cause, controller }: Load): void {
    const origin = this.#find(target, cause);
    if (origin) this.#bySignal.set(controller.signal, origin.id);
  }

  /** The id of the request that has led to the load with this signal. */
  of(signal: AbortSignal): number | undefined {
    return this.#bySignal.get(signal);
  }

  #find({ key, entity }: Target, cause: Cause): Ended | undefined {
    if (cause === 'include') {
      const justEnded = this.#justEnded;
      return justEnded.findLast((ended) => ended.target.entity.relations) ?? justEnded.at(-1);
    }
    if (cause !== 'read-back' && cause !== 'after-write') return undefined;
    const justWritten = this.#writes.filter((write) => this.#justEnded.includes(write));
    const writes = justWritten.length ? justWritten : this.#writes;
    return (
      writes.findLast(({ target }) => target.key === key) ??
      writes.findLast(({ target }) => target.entity === entity) ??
      writes.at(-1)
    );
  }
}
