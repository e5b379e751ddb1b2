// Sends the waiting writes one after another. Every tab has a sender, and whichever claims a write first sends it.
import { type Refusal, fail } from '../../core/entities/failure';
import { MAX_PAUSE } from '../network';
import type { Outbox } from '../outbox';
import { type StoredWrite, refusedWrite } from '../stored/format';
import { nextWrite, writesBeside } from '../stored/order';
import { isBeingSent, unclaimed } from './claims';
import type { KnownLists } from './planning';
import { tryWrite } from './trying';

/** How many ms pass before a write that another tab is sending is looked at again. That tab may die without a word. */
const LOOK_AGAIN = 2000;

const otherVersion = (): Refusal =>
  fail('invalid', 'Another version of the app has saved this change. Check it, and save it again.', {
    code: 'outdated',
  }).refusal;

/**
 * Whether the tab that has saved a write with another version of the app is still going to send it. A frozen tab may do
 * so later, so it keeps the write unless that holds up one of this version.
 */
async function isLeftToItsTab({ ledger, user: { tab } }: Outbox, stored: StoredWrite): Promise<boolean> {
  if (stored.tab === tab.id || !(await tab.isOpen(stored.tab))) return false;
  const behind = [...writesBeside(ledger, stored), ...ledger.byNeed.of(stored.rowId)];
  return !behind.some((other) => ledger.isOwnVersion(other)) || tab.answers(stored.tab);
}

/** One tab's sender. */
export class Sender {
  #running: Promise<void> | undefined;
  #isAskedAgain = false;

  constructor(private readonly outbox: Outbox) {}

  /** Sends what can be sent now. */
  run(): Promise<void> {
    this.#isAskedAgain = true;
    this.#running ??= this.#runWhileAsked();
    return this.#running;
  }

  async #runWhileAsked(): Promise<void> {
    const { outbox } = this;
    try {
      // Whoever has asked first finishes its own step.
      await outbox.restoring;
      while (this.#isAskedAgain && outbox.maySend()) {
        this.#isAskedAgain = false;
        await this.#takeOverLeft();
        await this.#sendAll();
      }
    } finally {
      this.#running = undefined;
    }
  }

  /** Takes over what closed tabs have left: claims, and writes from another version of the app. */
  async #takeOverLeft(): Promise<void> {
    const { outbox } = this;
    const isOfOtherVersion = (stored: StoredWrite): boolean =>
      stored.status === 'waiting' && !outbox.ledger.isOwnVersion(stored);
    const doubtful = [...outbox.ledger.writes.values()].filter(
      (stored) => stored.claim ?? isOfOtherVersion(stored),
    );
    const areHeld = await Promise.all(
      doubtful.map(async (stored) =>
        stored.claim ? isBeingSent(outbox, stored.claim) : isLeftToItsTab(outbox, stored),
      ),
    );
    if (areHeld.includes(true)) outbox.network.lookAgainIn(LOOK_AGAIN);
    const left = doubtful.filter((_, index) => !areHeld[index]);
    if (!left.length) return;
    await outbox.ledger.change((transaction) => {
      for (const stored of left) {
        if (outbox.ledger.writes.get(stored.id) !== stored) continue;
        transaction.put(
          stored.claim ? { ...unclaimed(stored), status: 'waiting' } : refusedWrite(stored, otherVersion()),
        );
      }
    });
  }

  async #sendAll(): Promise<void> {
    const { outbox } = this;
    const { ledger, network } = outbox;
    const lists: KnownLists = new Map();
    while (!network.pausedFor && outbox.maySend()) {
      const stored = nextWrite(ledger);
      if (!stored) return;
      if (stored.claim) return network.lookAgainIn(LOOK_AGAIN);
      const { id, notBefore = 0, pause = MAX_PAUSE } = stored;
      const wait = Math.min(notBefore - Date.now(), pause);
      if (wait > 0 && !network.hasWaited(`${id} ${notBefore}`, wait)) return;
      await tryWrite(outbox, stored, lists);
      // The disk has failed, so another try at once would end in the same way.
      if (ledger.writes.get(stored.id) === stored && nextWrite(ledger) === stored && !network.pausedFor)
        network.pause('network');
    }
  }
}
