// What the panel remembers of a client's events.
import { type Host, onAction, perHost } from '../core/host';
import type { InspectorEvent, ReplyEvent, RequestEvent, SkipEvent, VerdictEvent } from './events';
import { type Details, recorderOf } from './recording/recorder';
import { type RepliesSeen, observe } from './suggesting';

/** How many requests and skipped requests are kept. */
const MAX_LINES = 300;

/** A request, with what has become of it. */
export interface RequestLine extends RequestEvent, Details {
  reply?: ReplyEvent;
  verdict?: VerdictEvent;
}

/** A request that was not made, `count` times in a row. */
export interface SkipLine extends SkipEvent, Details {
  id: number;
  count: number;
}

/** A line of the log. */
export type Line = RequestLine | SkipLine;

/** One host's latest lines, and what its replies have shown. */
export class Log {
  /** The oldest line comes first. */
  lines: Line[] = [];
  /** By entity name. */
  readonly observed = new Map<string, RepliesSeen>();
  /** Goes up with each event. */
  version = 0;
  #session: object;

  constructor(readonly host: Host) {
    this.#session = host.session;
    recorderOf(host).listen((event, details) => this.#add(event, details));
    onAction(host, () => {
      // After a logout, the next user must not see the former one's requests.
      if (host.session !== this.#session) this.clear();
      this.#session = host.session;
    });
  }

  /** Forgets the lines. */
  clear(): void {
    this.lines = [];
    this.version++;
  }

  #add(event: InspectorEvent, details: Details): void {
    this.version++;
    if (event.type === 'request') this.lines.push({ ...event, ...details });
    else if (event.type === 'skip') this.#addSkip(event, details);
    else {
      const line = this.lines.findLast(({ id }) => id === event.id);
      if (line) Object.assign(line, { [event.type]: event }, details.problem && { problem: details.problem });
    }
    if (this.lines.length > MAX_LINES) this.lines.shift();
    const { reading, target } = details;
    if (!reading) return;
    const { entity } = target;
    const observed = this.observed.get(entity.name) ?? { entity, read: {}, errors: new Map() };
    this.observed.set(entity.name, observed);
    observe(observed, reading);
  }

  #addSkip(event: SkipEvent, { target }: Details): void {
    const last = this.lines.at(-1);
    // A thousand rows that each skip their load would push everything else out of the log.
    const isRepeated =
      last?.type === 'skip' &&
      last.reason === event.reason &&
      last.target.entity === target.entity &&
      last.target.kind === target.kind;
    if (isRepeated) last.count++;
    else this.lines.push({ ...event, target, id: -this.version, count: 1 });
  }
}

/** A host's log. It records from the first call on, for as long as the store lives. */
export const logOf = /* @__PURE__ */ perHost('log', (host) => new Log(host));
