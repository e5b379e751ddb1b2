// A small store for an `EntityData` that has its own `state` or `data`. Each field subscribes to it by path.
import { addAt, removeAt } from '../../core/helpers/sets';
import type { FormLink, FormView } from '../../core/host';
import type { Moves } from '../../core/json/errors';
import type { Path } from '../../core/json/path';
import { Focus } from './focus';
import { RowKeys } from './row-keys';
import { type View, fromOrm, fromPlain } from './view';

/**
 * The top-level keys whose edits differ between two views of a record. Returns `undefined` if anything else differs.
 */
function editedKeys(former: FormView | undefined, next: FormView | undefined): string[] | undefined {
  const isEditOnly =
    former &&
    next &&
    (Object.keys(next) as (keyof FormView)[]).every(
      (part) => part === 'edits' || next[part] === former[part],
    );
  if (!isEditOnly) return undefined;
  const [before, after] = [former.edits, next.edits];
  // New edits are appended, so the two arrays begin with the same edits.
  const from = before.findIndex((edit, index) => edit !== after[index]);
  const differing = from < 0 ? after.slice(before.length) : [...before.slice(from), ...after.slice(from)];
  return [...new Set(differing.map(({ path }) => path[0] as string))];
}

/** One form's data. */
export class Root {
  readonly focus = new Focus();
  readonly rowKeys = new RowKeys();

  /** The listeners by the first key of their path, so that a keystroke does not notify every field. */
  readonly #listeners = new Map<string | undefined, Set<() => void>>();
  #view: View = fromPlain();
  /** A plain state's view in the render that is on screen. */
  #committed: View | undefined;
  #announced: View | undefined;
  #isHydrating = false;
  #unsubscribe: (() => void) | undefined;

  constructor(readonly link?: FormLink) {}

  /** Whether the last render that read this root was hydrating the server's HTML. */
  get isHydrating(): boolean {
    return this.#isHydrating;
  }

  /**
   * Takes a plain state's view for the render under way. React may keep that render pending, so the view on screen
   * returns before any event can be handled.
   */
  show(view: View): void {
    this.#view = view;
    if (this.#committed && view !== this.#committed)
      queueMicrotask(() => this.commit(this.#committed as View));
  }

  /** Takes the view of the render that React has committed. */
  commit(view: View): void {
    this.#view = view;
    this.#committed = view;
  }

  /** The present view or, while hydrating, the one that the server rendered. */
  read(hydrating = false): View {
    this.#isHydrating = hydrating;
    const source = this.link?.read(hydrating);
    if (source && source !== this.#view.source) this.#view = fromOrm(source);
    return this.#view;
  }

  /** Notifies the listeners whose part of the view may have changed. */
  readonly announce = (): void => {
    const former = this.#announced;
    const view = this.read();
    this.#announced = view;
    if (view === former) return;
    const edited = editedKeys(former?.source, view.source);
    for (const key of edited ? [undefined, ...edited] : this.#listeners.keys()) {
      for (const listener of this.#listeners.get(key) ?? []) listener();
    }
  };

  /** Subscribes to the changes that may affect a path. */
  subscribe([key]: Path, listener: () => void): () => void {
    if (!this.#unsubscribe && this.link) {
      this.#unsubscribe = this.link.subscribe(this.announce);
      this.#announced = this.read();
    }
    addAt(this.#listeners, key, listener);
    return () => {
      removeAt(this.#listeners, key, listener);
      if (this.#listeners.size) return;
      this.#unsubscribe?.();
      this.#unsubscribe = undefined;
    };
  }

  /** Changes a record's draft. A plain state is changed by the app's own handlers. */
  set(path: Path, value: unknown, moves?: Moves): void {
    this.focus.noteTyping();
    this.link?.set(path, value, moves);
  }
}
