// The data under an `EntityData` that has its own: a small store, to which each field subscribes by its path.
import type { FormLink, FormView } from '../state/form-link';
import { own } from '../paths/json';
import type { Path } from '../paths/path';
import { RowKeys } from './row-keys';
import { type View, fromOrm, fromPlain } from './view';

/** The top-level keys that differ between two views of a record, if nothing but its edits does. */
function editedKeys(former: FormView | undefined, next: FormView | undefined): string[] | undefined {
  const isEditOnly =
    former &&
    next &&
    (Object.keys(next) as (keyof FormView)[]).every(
      (part) => part === 'data' || part === 'edits' || next[part] === former[part],
    );
  if (!isEditOnly) return undefined;
  // An edit of a relation's ids changes the field of its records too.
  const keys = [...former.edits, ...next.edits].map(({ path }) => path[0] as string);
  return [...new Set([...keys, ...next.relations])].filter(
    (key) => own(next.data, key) !== own(former.data, key),
  );
}

/** One form's data. */
export class Root {
  /** The built-in inputs, of which the first invalid one takes the focus after a refused save. */
  readonly inputs = new Set<HTMLElement>();
  readonly rowKeys = new RowKeys();

  /** By their path's first key, so that a keystroke need not ask every field. */
  readonly #listeners = new Map<string | undefined, Set<() => void>>();
  #view: View = fromPlain();
  #announced: View | undefined;
  #unsubscribe: (() => void) | undefined;

  constructor(readonly link?: FormLink) {}

  /** Takes a plain state's present view. */
  show(view: View): void {
    this.#view = view;
  }

  /** The present view or, while hydrating, the one that the server rendered. */
  read(hydrating = false): View {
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

  /** Listens to what may concern a path. */
  subscribe([key]: Path, listener: () => void): () => void {
    if (!this.#unsubscribe && this.link) {
      this.#unsubscribe = this.link.subscribe(this.announce);
      this.#announced = this.read();
    }
    const listeners = this.#listeners.get(key) ?? new Set();
    this.#listeners.set(key, listeners.add(listener));
    return () => {
      listeners.delete(listener);
      if (!listeners.size) this.#listeners.delete(key);
      if (this.#listeners.size) return;
      this.#unsubscribe?.();
      this.#unsubscribe = undefined;
    };
  }

  /** Gives the focus to the first invalid input, unless an earlier one of another root has it. */
  focusInvalid(): void {
    const candidates = [...this.inputs, document.activeElement].filter(
      (input) => input?.getAttribute('aria-invalid') === 'true',
    ) as HTMLElement[];
    candidates
      .sort((a, b) => (a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1))[0]
      ?.focus();
  }
}
