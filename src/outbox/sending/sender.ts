// Sends the waiting writes one after another. Every tab has a sender, and whichever claims a write first sends it.
import { type Refusal, fail } from '../../core/entities/failure';
import type { Outbox } from '../outbox';
import { type KeptWrite, refusedWrite } from '../stored/format';
import { nextWrite } from '../stored/order';
import { isAlive, unclaimed } from './claims';
import type { KnownLists } from './planning';
import { tryWrite } from './trying';

/** How many ms pass before a write that another tab is sending is looked at again. That tab may die without a word. */
const LOOK_AGAIN = 2000;

const otherVersion = (): Refusal =>
  fail('invalid', 'Another version of the app has saved this change. Check it, and save it again.', {
    code: 'outdated',
  }).refusal;

/** One tab's sender. */
export class Sender {
  #running: Promise<void> | undefined;
  #isAskedAgain = false;

  constructor(private readonly box: Outbox) {}

  /** Sends what can be sent now. */
  run(): Promise<void> {
    this.#isAskedAgain = true;
    this.#running ??= this.#runWhileAsked();
    return this.#running;
  }

  async #runWhileAsked(): Promise<void> {
    const { box } = this;
    try {
      // Whoever has asked first finishes its own step.
      await box.restoring;
      while (this.#isAskedAgain && box.isCurrent()) {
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
    const { box } = this;
    const { tab, space } = box.keeping.place;
    const isForeign = (kept: KeptWrite): boolean =>
      kept.status === 'waiting' && kept.version !== space.version;
    const doubtful = [...box.ledger.writes.values()].filter((kept) => kept.claim ?? isForeign(kept));
    const areHeld = await Promise.all(
      doubtful.map(async (kept) =>
        kept.claim ? isAlive(box, kept.claim) : kept.tab !== tab.id && tab.isOpen(kept.tab),
      ),
    );
    if (areHeld.includes(true)) box.network.lookAgainIn(LOOK_AGAIN);
    const left = doubtful.filter((_, index) => !areHeld[index]);
    if (!left.length) return;
    await box.ledger.change((pen) => {
      for (const kept of left) {
        if (box.ledger.writes.get(kept.id) !== kept) continue;
        pen.put(kept.claim ? { ...unclaimed(kept), status: 'waiting' } : refusedWrite(kept, otherVersion()));
      }
    });
  }

  async #sendAll(): Promise<void> {
    const { box } = this;
    const { engine, ledger, network } = box;
    const lists: KnownLists = new Map();
    while (!network.pausedFor && box.isCurrent()) {
      const kept = nextWrite(engine, ledger);
      if (!kept) return;
      if (kept.claim ?? kept.version !== box.keeping.place.space.version)
        return network.lookAgainIn(LOOK_AGAIN);
      const wait = (kept.notBefore ?? 0) - Date.now();
      if (wait > 0) return network.lookAgainIn(wait);
      await tryWrite(box, kept, lists);
      // The disk has failed, so another try at once would end in the same way.
      if (ledger.writes.get(kept.id) === kept && nextWrite(engine, ledger) === kept && !network.pausedFor)
        network.pause('network');
    }
  }
}
