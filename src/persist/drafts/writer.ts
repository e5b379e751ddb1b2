// Writes this tab's drafts while the user types: to the journal just after each keystroke, and then to IndexedDB.
import { startTimer } from '../../core/helpers/timers';
import { queueOf } from '../../core/slice/selectors';
import type { Slice } from '../../core/slice/slice';
import { changedKeys } from '../../core/slice/table';
import { type PersistContext, isPersisted } from '../context';
import type { DraftRow } from '../storage/format';
import { removeJournal, writeJournal } from '../storage/journal';
import { draftTextAt } from './rows';
import { putDrafts } from './times';

/** How many ms of typing go into one write to IndexedDB. It is also the most that a crash of the browser can lose. */
const PAUSE = 100;

/** One tab's writer of drafts. */
export class DraftWriter {
  /** The JSON that the disk has, or is about to get, for each of this tab's drafts. */
  readonly stored = new Map<string, string>();
  readonly #changed = new Set<string>();
  /** The rows whose transaction is not complete yet. */
  readonly #unwritten = new Map<string, DraftRow>();
  #slice: Slice;
  #lastAt = 0;
  #hasJournal = false;
  #isPaused = true;
  #stopTimer: (() => void) | undefined;
  #stopNoting: (() => void) | undefined;

  constructor(private readonly context: PersistContext) {
    this.#slice = context.host.slice;
  }

  /** Notes the drafts that differ between two slices. A keystroke does no more than this. */
  notice(before: Slice, slice: Slice): void {
    this.#slice = slice;
    for (const key of [
      ...changedKeys(before.drafts, slice.drafts),
      ...changedKeys(before.writes, slice.writes),
    ]) {
      const row = queueOf(slice, key)[0]?.row;
      this.touch(key);
      if (row) this.touch(row.draftKey);
    }
  }

  /** Has a draft compared with the disk's, at the next write. */
  touch(key: string): void {
    this.#changed.add(key);
    this.#stopNoting ??= startTimer(() => this.note(), 0);
    this.#stopTimer ??= startTimer(() => void this.flush(), PAUSE);
  }

  /** Lets the writing begin, with times after `writtenAt`. Until the stored drafts are back, a write would replace them. */
  release(writtenAt: number): void {
    this.#lastAt = writtenAt;
    this.#isPaused = false;
    void this.flush();
  }

  /** Writes what has changed. */
  async flush(): Promise<void> {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    if (this.#isPaused) return;
    const { storage, tab } = this.context;
    const rows = [...this.#collect()];
    if (!rows.length) return;
    const isWritten = await storage.write(['drafts'], (tx) => putDrafts(tx, storage.name, tab.id, rows));
    if (!isWritten) return;
    for (const [key, row] of rows) if (this.#unwritten.get(key) === row) this.#unwritten.delete(key);
    if (this.#hasJournal) this.#writeJournal();
  }

  /** Forgets what has not been written, after a logout. */
  discard(): void {
    this.#isPaused = true;
    this.#changed.clear();
    this.#unwritten.clear();
    removeJournal(this.context.storage.name, this.context.tab.id);
  }

  /** Writes what has changed to the journal, at once. */
  note(): void {
    this.#stopNoting?.();
    this.#stopNoting = undefined;
    if (!this.#isPaused && this.#collect().size) this.#writeJournal();
  }

  #writeJournal(): void {
    const { storage, tab } = this.context;
    if (storage.logout !== undefined && !writeJournal(storage.name, tab.id, storage.logout, this.#unwritten))
      this.context.report(
        new Error('localStorage is full or blocked, so the last keystrokes before a reload may be lost.'),
      );
    this.#hasJournal = this.#unwritten.size > 0;
  }

  #collect(): Map<string, DraftRow> {
    for (const key of this.#changed) {
      const json = isPersisted(this.context, key)
        ? draftTextAt(this.context.host, this.#slice, key)
        : undefined;
      if (json === this.stored.get(key)) continue;
      if (json) this.stored.set(key, json);
      else this.stored.delete(key);
      // The time decides between the journal and IndexedDB, so it never stands still.
      this.#lastAt = Math.max(Date.now(), this.#lastAt + 1);
      this.#unwritten.set(key, { at: this.#lastAt, ...(json && { json }) });
    }
    this.#changed.clear();
    return this.#unwritten;
  }
}
