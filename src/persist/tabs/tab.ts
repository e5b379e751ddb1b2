// This tab: its id, its messages to the other tabs, and whether another tab is still open.
import { locksPreventCaching } from '../../core/conventions/browsers/page-cache';
import { deferred } from '../../core/helpers/promises';
import { startTimer } from '../../core/helpers/timers';
import { own } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import { FORMAT, NAME } from '../storage/format';
import { namesAfter, readItem, writeItem } from '../storage/web-storage';

/** A message between tabs. A tab ignores the types that it does not know. */
export interface Message {
  type: string;
  space?: string;
  tab?: string;
  /** With `login` and `logout`, the latest login as the sender knows it. An earlier release sends none. */
  login?: unknown;
}

/** How many ms a tab gets to say that it is open. */
const ANSWER_LIMIT = 300;

/** How many ms a reload may take before the tab counts as closed. */
export const RELOAD_TIME = 10_000;

/** One load of the page. All stores on the page share it, as they share the tab. */
export interface Page {
  readonly name: string;
  /** The tokens of the outbox's tries that are under way. A try may outlast the outbox that has started it. */
  readonly tries: Set<string>;
}

const PAGE = Symbol.for('reflorp.page');

function thisPage(): Page {
  const global = globalThis as { [PAGE]?: Page };
  global[PAGE] ??= { name: uniqueText(''), tries: new Set() };
  return global[PAGE];
}

/**
 * The tab's id, which a reload keeps. `window.open` copies `sessionStorage`, so an id that another page has not given
 * back belongs to another tab. After a crash it was not given back either, and its drafts count as a closed tab's.
 */
function claimId(): { id: string; openedAt: number } {
  const stored = readItem('sessionStorage', 'tab');
  const [id, page = thisPage().name] = [own(stored, 'id'), own(stored, 'page')];
  return typeof id === 'string' && page === thisPage().name
    ? { id, openedAt: Number(own(stored, 'openedAt')) || 0 }
    : { id: uniqueText(''), openedAt: Date.now() };
}

/** Whether a tab with drafts has left its page a moment ago, and not before `since`. */
function hasJustLeft(id: string, since: number): boolean {
  const leftAt = Number(readItem('localStorage', `left:${id}`));
  return leftAt >= since && Math.abs(Date.now() - leftAt) < RELOAD_TIME;
}

const lockOfTab = (id: string): string => `${NAME}:tab:${id}`;

const locks = (): LockManager | undefined => (globalThis.navigator as Navigator | undefined)?.locks;

/** Whether an open tab holds its lock all the time, and not only while it is busy. */
const isAlwaysLocked = (): boolean =>
  !locksPreventCaching((globalThis.navigator as Navigator | undefined)?.userAgent);

/** Holds a tab's lock, until the returned function is called. */
function holdLock(id: string): () => void {
  const { promise, resolve } = deferred<void>();
  locks()
    ?.request(lockOfTab(id), { mode: 'shared' }, () => promise)
    .catch(() => undefined);
  return () => resolve(Promise.resolve());
}

/** One host's view of its tab. */
export class Tab {
  readonly #claim = claimId();
  readonly id = this.#claim.id;
  readonly page = thisPage();
  readonly #listeners = new Set<(message: Message) => void>();
  #channel: BroadcastChannel | undefined;
  #unlock: (() => void) | undefined;
  /** Ends each question whether another tab is open. */
  readonly #questions = new Set<(isOpen: boolean) => void>();

  /** Starts to listen, and to count as open. */
  open(): void {
    if (this.#unlock) return;
    writeItem('sessionStorage', 'tab', { ...this.#claim, page: this.page.name });
    for (const id of namesAfter('left:'))
      if (id === this.id || !hasJustLeft(id, 0)) writeItem('localStorage', `left:${id}`);
    this.#unlock = isAlwaysLocked() ? holdLock(this.id) : () => undefined;
    if (typeof BroadcastChannel !== 'function') return;
    this.#channel = new BroadcastChannel(NAME);
    // Node would not exit while the channel is open.
    (this.#channel as { unref?: () => void }).unref?.();
    this.#channel.onmessage = ({ data }: MessageEvent<Message>) => {
      if (own(data, 'format') !== FORMAT) return;
      if (data.type === 'ask' && data.tab === this.id) this.post({ type: 'open', tab: this.id });
      for (const listener of [...this.#listeners]) listener(data);
    };
  }

  /** Stops listening. An open channel or a lock would keep the page out of the back/forward cache. */
  close(): void {
    this.#unlock?.();
    this.#unlock = undefined;
    this.#channel?.close();
    this.#channel = undefined;
    // Nobody can answer now, and "open" leaves the other tab's things alone.
    for (const answer of this.#questions) answer(true);
  }

  /** Gives the id back, for the tab's next page. */
  leave(hasDrafts: boolean): void {
    this.close();
    writeItem('sessionStorage', 'tab', this.#claim);
    if (hasDrafts) writeItem('localStorage', `left:${this.id}`, Date.now());
  }

  /** Runs some work, and counts as open meanwhile even if the tab cannot answer. */
  async whileBusy<T>(work: () => Promise<T>): Promise<T> {
    const unlock = isAlwaysLocked() ? undefined : holdLock(this.id);
    try {
      return await work();
    } finally {
      unlock?.();
    }
  }

  /**
   * Whether a tab that is not open may be back soon. A reload looks just like a close. But if the user has opened this tab
   * after the other has left, that was a close.
   */
  mayBeReloading(id: string): boolean {
    return hasJustLeft(id, this.#claim.openedAt);
  }

  /** Tells the other tabs. */
  post<T extends Message>(message: T): void {
    this.#channel?.postMessage({ ...message, format: FORMAT });
  }

  /** Hears the other tabs, until the returned function is called. */
  listen(listener: (message: Message) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Whether another tab is open. A wrong "no" loses nothing, since that tab still has its drafts in memory. */
  async isOpen(id: string): Promise<boolean> {
    const state = await locks()
      ?.query()
      .catch(() => undefined);
    if (state?.held?.some(({ name }) => name === lockOfTab(id))) return true;
    return state && isAlwaysLocked() ? false : this.answers(id);
  }

  /** Whether another tab answers a question. One that is frozen does not, although it is open. */
  answers(id: string): Promise<boolean> {
    if (!this.#unlock) return Promise.resolve(true);
    return new Promise((resolve) => {
      const answer = (isOpen: boolean): void => {
        this.#questions.delete(answer);
        stopListening();
        stopTimer();
        resolve(isOpen);
      };
      const stopListening = this.listen(({ type, tab }) => type === 'open' && tab === id && answer(true));
      const stopTimer = startTimer(() => answer(false), ANSWER_LIMIT);
      this.#questions.add(answer);
      this.post({ type: 'ask', tab: id });
    });
  }
}
