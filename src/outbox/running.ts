// Runs one user's outbox: follows the disk, the other tabs and the network.
import type { Engine } from '../core/engine/engine';
import { isPageHidden, listenToPage } from '../core/page/listening';
import type { Keeping } from '../persist/user-persistence';
import { Network } from './network';
import type { OutboxOptions } from './options';
import { type Done, type Nudge, type Outbox, nudge } from './outbox';
import { Sender } from './sending/sender';
import { followLedger, showDone } from './showing/following';
import { showListing } from './showing/listing';
import { type Shown, shownOf } from './showing/shown-writes';
import { Ledger } from './stored/ledger';

/** An outbox from its start until its user goes. */
export class RunningOutbox implements Outbox {
  readonly engine: Engine;
  readonly ledger: Ledger;
  readonly shown: Shown;
  readonly network = new Network(() => void this.send());
  readonly done = new Map<string, Done>();
  readonly creating = new Map<string, Promise<unknown>>();
  restoring: Promise<void> | undefined;
  readonly #sender = new Sender(this);
  readonly #stops: (() => void)[];
  #isStopped = false;

  constructor(
    readonly keeping: Keeping,
    private readonly settings: { options: OutboxOptions },
  ) {
    const { engine, space, tab } = keeping.place;
    this.engine = engine;
    this.shown = shownOf(engine);
    this.ledger = new Ledger(space, (ids, isOwn) => this.#follow(ids, isOwn));
    this.#stops = [
      tab.listen(
        (message) =>
          message.type === 'outbox' && message.space === space.name && this.#hear(message as Nudge),
      ),
      listenToPage(['online', 'pageshow', 'visibilitychange'], ({ type }) => {
        if (type === 'visibilitychange' && isPageHidden()) return;
        void this.ledger.read();
        this.network.afterHint();
      }),
    ];
    this.restoring = this.ledger.read().then(() => {
      this.restoring = undefined;
      // The slice may still show writes from before a lapsed login, which another tab has sent since.
      this.#follow(new Set(this.shown.known.keys()), false);
    });
  }

  get options(): OutboxOptions {
    return this.settings.options;
  }

  isCurrent(): boolean {
    return !this.#isStopped && this.keeping.place.isCurrent();
  }

  send(): Promise<void> {
    return this.#sender.run();
  }

  stop(): void {
    this.#isStopped = true;
    this.network.stop();
    for (const stop of this.#stops) stop();
  }

  #hear({ done }: Nudge): void {
    const kept = done && this.ledger.writes.get(done.id);
    if (kept && this.isCurrent()) showDone(this, kept, done);
    if (!done) void this.ledger.read();
  }

  #follow(ids: ReadonlySet<string>, isOwn: boolean): void {
    if (isOwn) nudge(this);
    if (!this.isCurrent()) return;
    followLedger(this, ids);
    showListing(this.engine, this);
    void this.send();
  }
}
