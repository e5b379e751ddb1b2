// Saves an entry's draft after a pause, and at once when the entry or the page goes.
import { type Edit, includesEdit } from '../edits/edits';
import { startTimer } from '../http/timers';
import { isPageHidden } from '../loads/polls';
import { queueOf, refusalAt } from '../store/selectors';
import { autosavedEdits } from '../writes/save';
import type { Observed } from './observed';
import { saveDraft } from './saving';

const isSame = (a: readonly Edit[], b: readonly Edit[]): boolean =>
  a.length === b.length && a.every((edit) => includesEdit(b, edit));

/** One entry's autosave. */
export class Autosave {
  readonly #owner: Observed;
  /** The edits when they were last looked at. */
  #seen: readonly Edit[] = [];
  /** The edits that were refused, and are not sent again as they are. */
  #refused: readonly Edit[] = [];
  #isComposing = false;
  #stopTimer: (() => void) | undefined;

  constructor(owner: Observed) {
    const { kind } = refusalAt(owner.engine.slice, owner.key)?.failure ?? {};
    this.#owner = owner;
    if (kind === 'http') this.#refused = autosavedEdits(owner);
  }

  /** Listens to the page, and gives what stops that and the wait. */
  start(): () => void {
    const onHide = ({ type }: Event): void => {
      if (type === 'pagehide' || isPageHidden()) this.flush();
    };
    const onCompose = ({ type }: Event): void => {
      this.#isComposing = type === 'compositionstart';
      this.#wait();
    };
    // The end of a composition is not told of an input that is removed.
    const onLeave = (event: Event): void => {
      if (this.#isComposing) onCompose(event);
    };
    const listeners = {
      pagehide: onHide,
      visibilitychange: onHide,
      compositionstart: onCompose,
      compositionend: onCompose,
      focusin: onLeave,
    };
    const entries = typeof document === 'object' ? Object.entries(listeners) : [];
    for (const [type, listener] of entries) window.addEventListener(type, listener, true);
    this.#seen = [];
    this.notice();
    return () => {
      for (const [type, listener] of entries) window.removeEventListener(type, listener, true);
      this.#stopTimer?.();
    };
  }

  /** Starts the pause anew if the draft has changed. */
  notice(): void {
    const edits = autosavedEdits(this.#owner);
    if (isSame(edits, this.#seen)) return;
    this.#seen = edits;
    this.#wait();
  }

  /** Saves now, by a request that outlasts the page. */
  flush(): void {
    this.#save(true);
  }

  #wait(): void {
    this.#stopTimer?.();
    if (this.#seen.length && !this.#isComposing)
      this.#stopTimer = startTimer(() => this.#save(false), Number(this.#owner.entry.autosave));
  }

  #save(keepalive: boolean): void {
    const { engine, key } = this.#owner;
    const edits = autosavedEdits(this.#owner);
    const sent = queueOf(engine.slice, key).flatMap((write) => write.edits);
    this.#stopTimer?.();
    if (edits.every((edit) => includesEdit(sent, edit)) || isSame(edits, this.#refused)) return;
    const { session } = engine;
    const retry = (): void => {
      if (session === engine.session) this.#save(false);
    };
    const listener: Parameters<typeof saveDraft>[2] = (result) => {
      if (result.ok) return;
      const { kind } = result.failure;
      if (kind !== 'network' && kind !== 'timeout') this.#refused = edits;
      else if (typeof document === 'object') window.addEventListener('online', retry, { once: true });
    };
    void saveDraft(this.#owner, 'autosave', listener, keepalive);
  }
}
