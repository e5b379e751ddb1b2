// Runs one user's outbox: follows the disk, the other tabs and the network.
import { type Host, listenToPage, newStamp } from '../core/host';
import { isPageHidden } from '../core/page/focus';
import type { StoredUser } from '../persist/interface';
import { Network } from './network';
import type { OutboxOptions } from './options';
import { type Answer, type Outbox, type OutboxMessage, tellOtherTabs } from './outbox';
import { Sender } from './sending/sender';
import { followLedger, showDone } from './showing/following';
import { listingOf } from './showing/listing';
import { type ShownWrites, shownWritesOf } from './showing/shown-writes';
import type { EarlierWrite } from './stored/format';
import { Ledger } from './stored/ledger';

/** An outbox from its start until its user goes. */
export class RunningOutbox implements Outbox {
  readonly ledger: Ledger;
  readonly shown: ShownWrites;
  readonly network = new Network(
    () => void this.send(),
    () => newStamp(this.host),
  );
  readonly done = new Map<string, Answer>();
  readonly creating = new Map<string, Promise<unknown>>();
  readonly written = new Map<string, EarlierWrite>();
  restoring: Promise<void> | undefined;
  readonly #sender = new Sender(this);
  readonly #stops: (() => void)[];
  #isStopped = false;

  constructor(
    readonly host: Host,
    readonly user: StoredUser,
    private readonly latestOptions: () => OutboxOptions,
  ) {
    const { storage, tab } = user;
    this.shown = shownWritesOf(host);
    this.ledger = new Ledger(host, storage, (ids, isOwn) => this.#follow(ids, isOwn));
    this.#stops = [
      tab.listen(
        (message) =>
          message.type === 'outbox' && message.space === storage.name && this.#hear(message as OutboxMessage),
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
    return this.latestOptions();
  }

  isCurrent(): boolean {
    return !this.#isStopped && this.user.isCurrent();
  }

  maySend(): boolean {
    return this.isCurrent() && !this.user.isHeld();
  }

  send(): Promise<void> {
    return this.#sender.run();
  }

  stop(): void {
    this.#isStopped = true;
    this.network.end();
    for (const stop of this.#stops) stop();
  }

  #hear({ done }: OutboxMessage): void {
    const stored = done && this.ledger.writes.get(done.id);
    // A save of this tab that still holds the write shows its end itself.
    if (stored && !this.shown.hidden.has(stored.id) && this.isCurrent()) showDone(this, stored, done);
    if (!done) void this.ledger.read();
  }

  #follow(ids: ReadonlySet<string>, isOwn: boolean): void {
    if (isOwn) tellOtherTabs(this);
    if (!this.isCurrent()) return;
    followLedger(this, ids);
    listingOf(this.host).show(this);
    void this.send();
  }
}
