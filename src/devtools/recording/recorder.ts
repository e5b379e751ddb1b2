// Turns what the core reports of its requests into events.
import type { Target } from '../../core/entities/target';
import { runCallback } from '../../core/helpers/callbacks';
import { type Host, attachHooks, perHost } from '../../core/host';
import type { Cause, Trace, Watch } from '../../core/http/connection';
import type { InspectorEvent, RequestEvent } from '../events';
import { type Reading, readingOf } from './findings';
import { withoutSecrets } from './urls';
import { verdictOf } from './verdict';

/** What the panel knows of an event besides its public fields. */
export interface Details {
  target: Target;
  reading?: Reading;
  /** The failure's message, if the request has failed. */
  problem?: string;
}

type Listener = (event: InspectorEvent, details: Details) => void;

/** How the network behaves for a client's requests. */
export type Network = 'normal' | 'slow' | 'failing';

/** How many ms a slow network adds to each request. */
const SLOW = 2000;

/** Records one host's requests. */
export class Recorder {
  #network: Network = 'normal';
  readonly #listeners = new Set<Listener>();
  /** The id of each load's or write's latest request. */
  readonly #latest = new WeakMap<Trace, number>();
  #detach: (() => void) | undefined;
  #lastId = 0;

  constructor(readonly host: Host) {}

  /** Adds a listener, and returns the function that removes it. The core is traced only while there is a listener. */
  listen(listener: Listener): () => void {
    this.#listeners.add(listener);
    this.#detach ??= attachHooks(this.host, {
      trace: (target, cause) => this.trace(target, cause),
      onSkip: (target, reason) =>
        this.#emit({ type: 'skip', entity: target.entity.name || null, reason }, { target }),
    });
    return () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size) return;
      this.#detach?.();
      this.#detach = undefined;
    };
  }

  /** Changes how the network behaves, until the returned function is called. */
  simulate(network: Network): () => void {
    this.#network = network;
    return () => {
      this.#network = 'normal';
    };
  }

  /** Follows the requests of one load or write. */
  trace(target: Target, { reason, by }: Cause): Trace {
    // A later page, or the save after an upload, follows from the first request of its load or write.
    let first: number | undefined;

    const start = (method: string, url: string, retried: number | undefined): number => {
      const causedBy = retried ?? first ?? (typeof by === 'object' ? this.#latest.get(by) : undefined);
      const event: RequestEvent = {
        type: 'request',
        id: ++this.#lastId,
        method,
        url: withoutSecrets(this.host, target.entity, url),
        entity: target.entity.name || null,
        cause: retried === undefined ? reason : 'retry',
        ...(causedBy !== undefined && { causedBy }),
        ...(causedBy === undefined && by === 'other-tab' && { byOtherTab: true }),
      };
      first ??= event.id;
      this.#latest.set(trace, event.id);
      this.#emit(event, { target });
      return event.id;
    };
    const trace: Trace = {
      watch: () => this.#watch(target, start),
      saved: (sent, shown) =>
        this.#emit(
          {
            type: 'verdict',
            id: this.#latest.get(trace) ?? 0,
            paths: verdictOf(this.host, target, sent, shown),
          },
          { target },
        ),
    };
    return trace;
  }

  #watch(target: Target, start: (method: string, url: string, retried?: number) => number): Watch {
    let lastId: number | undefined;
    let open: { id: number; startedAt: number; status: number | null } | undefined;
    const watch: Watch = {
      around: (send) => async (url, init) => {
        const network = this.#network;
        lastId = start(init.method ?? 'GET', url, lastId);
        const attempt = { id: lastId, startedAt: performance.now(), status: null as number | null };
        open = attempt;
        if (network === 'slow') await new Promise((resolve) => setTimeout(resolve, SLOW));
        if (network === 'failing') throw new TypeError('the inspector has the network set to failing');
        const raw = await send(url, init);
        attempt.status = raw.response.status;
        return raw;
      },
      end: (outcome) => {
        if (!open) return;
        const { id, startedAt, status } = open;
        open = undefined;

        const reading = watch.answer && readingOf(watch.answer, outcome);
        const ms = Math.round(performance.now() - startedAt);
        const problem =
          outcome instanceof Error ? withoutSecrets(this.host, target.entity, outcome.message) : undefined;
        this.#emit(
          { type: 'reply', id, status, ms, read: reading?.read ?? {} },
          { target, reading, problem },
        );
      },
    };
    return watch;
  }

  #emit(event: InspectorEvent, details: Details): void {
    // A listener's mistake must not fail the request.
    for (const listener of [...this.#listeners]) runCallback(() => listener(event, details));
  }
}

/** A host's recorder, which all its listeners share. */
export const recorderOf = /* @__PURE__ */ perHost('recorder', (host) => new Recorder(host));
