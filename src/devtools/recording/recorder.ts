// Turns what the core tells its tracer into events.
import type { Engine } from '../../core/engine/engine';
import type { SkipReason, Tracer } from '../../core/engine/tracer';
import type { Load } from '../../core/engine/types/load';
import type { Target } from '../../core/entities/target';
import { runCallback } from '../../core/helpers/callbacks';
import type { Cause, Trace, Watch } from '../../core/http/connection';
import type { InspectorEvent, RequestEvent } from '../events';
import { type Reading, readingOf } from './findings';
import { Origins } from './origins';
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

/** One engine's tracer. */
export class Recorder implements Tracer {
  #network: Network = 'normal';
  readonly #listeners = new Set<Listener>();
  readonly #origins = new Origins();
  #lastId = 0;

  constructor(readonly engine: Engine) {}

  /** Adds a listener, and returns the function that removes it. The core is traced only while there is a listener. */
  listen(listener: Listener): () => void {
    this.#listeners.add(listener);
    this.engine.tracer = this;
    return () => {
      this.#listeners.delete(listener);
      if (!this.#listeners.size) this.engine.tracer = undefined;
    };
  }

  /** Changes how the network behaves, until the returned function is called. */
  simulate(network: Network): () => void {
    this.#network = network;
    return () => {
      this.#network = 'normal';
    };
  }

  queued(load: Load): void {
    this.#origins.noteLoad(load);
  }

  skipped(target: Target, reason: SkipReason): void {
    this.#emit({ type: 'skip', entity: target.entity.name || null, reason }, { target });
  }

  trace(target: Target, cause: Cause, signal: AbortSignal): Trace {
    // A later page, or the save after an upload, follows from the first request of its load or write.
    let first: number | undefined;
    let latest = 0;
    const start = (method: string, url: string, retried: number | undefined): number => {
      const causedBy = retried ?? first ?? this.#origins.of(signal);
      const event: RequestEvent = {
        type: 'request',
        id: ++this.#lastId,
        method,
        url: withoutSecrets(this.engine, target.entity, url),
        entity: target.entity.name || null,
        cause: retried === undefined ? cause : 'retry',
        ...(causedBy !== undefined && { causedBy }),
      };
      first ??= event.id;
      latest = event.id;
      this.#emit(event, { target });
      return event.id;
    };
    return {
      watch: () => this.#watch(target, cause, start),
      saved: (sent, shown) =>
        this.#emit(
          { type: 'verdict', id: latest, paths: verdictOf(this.engine, target, sent, shown) },
          { target },
        ),
    };
  }

  #watch(
    target: Target,
    cause: Cause,
    start: (method: string, url: string, retried?: number) => number,
  ): Watch {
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
        this.#origins.noteEnd(id, target, cause);
        const reading = watch.answer && readingOf(watch.answer, outcome);
        const ms = Math.round(performance.now() - startedAt);
        const problem =
          outcome instanceof Error ? withoutSecrets(this.engine, target.entity, outcome.message) : undefined;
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

const recorders = /* @__PURE__ */ new WeakMap<Engine, Recorder>();

/** An engine's recorder, which all its listeners share. */
export function recorderOf(engine: Engine): Recorder {
  const recorder = recorders.get(engine) ?? new Recorder(engine);
  recorders.set(engine, recorder);
  return recorder;
}
