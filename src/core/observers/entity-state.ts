// The state object of a record.
import type { Id } from '../entities/keys';
import type { Result } from '../entities/result';
import type { ActionName, CallOptions } from '../http/actions';
import type { FieldErrors } from '../json/errors';
import type { Fields } from '../json/json';
import type { PathOf, PathsOf, ValueAt, ValueInput } from '../json/types';
import type { Conflict } from '../merging/edits';
import type { Optimism } from '../writes/call';
import type { Change, EventLike } from './events';
import { deleted, id, partial } from './properties/data';
import { changes, conflicts, dirty, fieldErrors, progress, queued, saving } from './properties/draft';
import type { PromiseState } from './properties/promise-state';
import { draftPromise } from './properties/promises';
import { State, track } from './state';
import { OBSERVER } from './symbols';
import * as methods from './methods';

/** `save` and `del`. `then` gets the result and `onError` the failure's message. */
export type WriteMethod<T> = (
  then?: ((value: T) => unknown) | EventLike | null,
  onError?: (message: string) => unknown,
) => Promise<Result<T>>;

/** The signature of `save` as a form's `action`. React requires an action to resolve to nothing. */
type FormAction = (formData: FormData) => Promise<void>;

// Declared as a method, since TypeScript compares a method's parameters loosely. That keeps `EntityState<Note>`
// assignable to `EntityState<Fields>`.
type Call<T> = {
  call(name: ActionName, request?: CallOptions & { optimistic?: Optimism<T> }): Promise<Result<unknown>>;
}['call'];

/**
 * A record that loads, edits, saves and deletes itself. `Value` is what the entry's `then` makes of it.
 * Its methods are bound, keep their identity, and act on the store's present state.
 * @example <input name="title" value={board.draft.value.title} onChange={board.handleChange} />
 */
export class EntityState<T = Fields, Value = T | null> extends State<Value> {
  /**
   * The record's own id, even if the entry asks by an alias or a former id. A singleton and a create draft have none.
   */
  get id(): Id | undefined {
    return track(this, id);
  }

  /** `draft.value` is the record with the unsaved edits. The flags and `reason` describe the latest save or delete. */
  get draft(): PromiseState<Partial<T>> {
    return track(this, draftPromise) as PromiseState<Partial<T>>;
  }

  /** Whether the draft differs from `value`. */
  get dirty(): boolean {
    return track(this, dirty);
  }

  /** The value comes only from a list's row, a push or a related record, so it may lack fields until it is loaded. */
  get partial(): boolean {
    return track(this, partial);
  }

  /** The top-level fields in which the draft differs, each with its whole value. */
  get changes(): Partial<T> {
    return track(this, changes) as Partial<T>;
  }

  /** Whether a write is under way. */
  get saving(): boolean {
    return track(this, saving);
  }

  /** Whether a write waits in the outbox of `reflorp/outbox`. */
  get queued(): boolean {
    return track(this, queued);
  }

  /** From 0 to 1 while a save uploads files, and otherwise `null`. */
  get progress(): number | null {
    return track(this, progress);
  }

  /** Whether the record has been deleted. */
  get deleted(): boolean {
    return track(this, deleted);
  }

  /** The schema's and the server's errors, by path. */
  get fieldErrors(): FieldErrors {
    return track(this, fieldErrors);
  }

  /**
   * The edited paths that someone else has changed too. `reset(path)` takes their value, and `save` sends the user's.
   */
  get conflicts(): Record<string, Conflict> {
    return track(this, conflicts);
  }

  /** Merges fields shallowly into the draft. */
  get edit(): (fields: { [Name in keyof T]?: ValueInput<T[Name]> }) => void {
    return this[OBSERVER].bind(methods.edit);
  }

  /** Sets one path of the draft: `'style.color'`, `'items.0.text'` or `'items[0].text'`. */
  get set(): <P extends string>(path: PathOf<T, P>, value: ValueInput<ValueAt<T, P>>) => void {
    return this[OBSERVER].bind(methods.set);
  }

  /**
   * Sets the path in an input's `name`. The value of a checkbox, a radio or a select gets the type that the path has.
   */
  get handleChange(): (change: Change) => void {
    return this[OBSERVER].bind(methods.handleChange);
  }

  /** Takes the draft, or one path of it, back to the server's data. */
  get reset(): <P extends string>(path?: PathOf<T, P> | EventLike) => void {
    return this[OBSERVER].bind(methods.reset);
  }

  /**
   * Shows the errors of the given paths, or of the whole draft, without saving. Resolves to true if there are none.
   * @example if (await trip.validate(['title', 'startsOn'])) setStep(2)
   */
  get validate(): <P extends string>(paths?: readonly PathsOf<T, P>[] | EventLike) => Promise<boolean> {
    return this[OBSERVER].bind(methods.validate);
  }

  /** POSTs the draft in create mode, and otherwise PATCHes `changes`. It can be a form's `onSubmit` or `action`. */
  get save(): FormAction & WriteMethod<T> {
    return this[OBSERVER].bind(methods.save) as FormAction & WriteMethod<T>;
  }

  /** Stops the saves that have files. They fail, and the draft stays. It can be given straight to `onClick`. */
  get cancelUpload(): (event?: unknown) => void {
    return this[OBSERVER].bind(methods.cancelUpload);
  }

  /** DELETEs the record, and removes it and its descendants from the store. It can be given straight to `onClick`. */
  get del(): WriteMethod<null> {
    return this[OBSERVER].bind(methods.del);
  }

  /**
   * Calls a custom action, by default `POST /notes/2/NAME`. If the reply is this record, it is stored.
   * @example note.call('like', { optimistic: ({ likes }) => ({ likes: likes + 1 }) })
   */
  get call(): Call<T> {
    return this[OBSERVER].bind(methods.call) as Call<T>;
  }
}
