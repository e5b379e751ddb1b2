// Keeps one user's data: from the moment that the user is known, until a logout or until the login lapses.
import { type Refusal, isOutOfReach } from '../core/entities/failure';
import type { Target } from '../core/entities/target';
import { startTimer } from '../core/helpers/timers';
import {
  type Entry,
  type Host,
  dropEdits,
  dropStored,
  entriesOf,
  markStale,
  relatedKeys,
} from '../core/host';
import type { RenewLogin } from '../core/http/connection';
import { isLoadedAlone, isMissing } from '../core/slice/selectors';
import { type Slice, emptySlice } from '../core/slice/slice';
import { find } from '../core/slice/table';
import { readItems, restoreItems } from './cache/restoring';
import type { Cached } from './cache/rows';
import { isOutdated, readScreen, writeScreen } from './cache/screen';
import { CacheWriter, sweep } from './cache/writer';
import type { PersistContext } from './context';
import { withoutOutboxEdits } from './drafts/outbox-edits';
import { type DraftTexts, adoptDrafts, readOwnDrafts, restoreDrafts } from './drafts/restoring';
import { sweepTimes } from './drafts/times';
import { DraftWriter } from './drafts/writer';
import { screenName } from './storage/format';
import type { UserStorage } from './storage/user-storage';
import { writeItem } from './storage/web-storage';
import { renewInTurn } from './tabs/renewal';
import { Sharing } from './tabs/sharing';
import { RELOAD_TIME, type Tab } from './tabs/tab';

/** How many ms after the start the expired data is deleted. The start itself is busy enough. */
const SWEEP_AFTER = 3000;

/** The keys that entries have asked for in one tick. */
interface Batch {
  /** The keys to read from the cache. */
  missing: Set<string>;
  /** The keys of which a closed tab may have left a draft. */
  forms: Set<string>;
  done: Promise<void>;
}

function isOnlyRow({ slice }: Host, key: string): boolean {
  const record = find(slice.records, key);
  return record?.value !== undefined && !isLoadedAlone(record);
}

/** Stores and restores one user's data. */
export class UserPersistence {
  readonly drafts: DraftWriter;
  readonly cache: CacheWriter;
  readonly sharing: Sharing;
  readonly renewLogin: RenewLogin;
  /** Whether the store has all of this tab's drafts. */
  hasDrafts: boolean;
  /** Resolves once it has. */
  readonly #restored: Promise<void>;
  readonly #stopSweep: () => void;
  /** The forms for which a tab that may only be reloading has a draft. */
  readonly #laterForms = new Set<string>();
  #stopWaiting: (() => void) | undefined;
  /** For each key that was read from disk, the keys that came with it. */
  readonly #cameWith = new Map<string, string[]>();
  #seen: Slice = emptySlice();
  #batch: Batch | undefined;

  constructor(
    readonly context: PersistContext,
    hasDrafts: boolean,
  ) {
    const { host, storage } = context;
    this.hasDrafts = hasDrafts;
    this.drafts = new DraftWriter(context);
    this.cache = new CacheWriter(context, (revision) => writeScreen(context, revision));
    this.sharing = new Sharing(context, this.cache);
    this.renewLogin = renewInTurn(storage);
    this.#restored = this.#restoreOwn();
    this.#stopSweep = startTimer(() => void sweep(context).then(() => sweepTimes(context)), SWEEP_AFTER);
    this.notice();
    for (const { target, entry } of entriesOf(host)) this.onEntryStart(target, entry);
  }

  get storage(): UserStorage {
    return this.context.storage;
  }

  get tab(): Tab {
    return this.context.tab;
  }

  /** Whether the store still has this user's data. */
  isCurrent(): boolean {
    return this.context.isCurrent();
  }

  /** Whether another user has logged in elsewhere. */
  isHeld(): boolean {
    return this.context.isHeld();
  }

  /** Puts the drafts that have changed into the journal at once, and the one at `key` too. */
  storeDrafts(key?: string): void {
    if (key !== undefined) this.drafts.touch(key);
    this.drafts.note();
  }

  /** Brings back what was last on screen. That takes no waiting, so the first paint can have it. */
  restoreScreen(): void {
    const { found, revision } = readScreen(this.context);
    this.#takeItems([...found.keys()], found);
    if (found.size) void this.#replaceScreen(revision);
  }

  /** Notes what has changed in the store. */
  notice(): void {
    const [before, slice] = [this.#seen, this.context.host.slice];
    if (slice === before) return;
    this.#seen = slice;
    this.drafts.notice(before, slice);
    this.cache.notice(before, slice);
  }

  /** Brings an entry's data from disk, and a closed tab's draft of it. */
  onEntryStart(target: Target, entry: Entry): void {
    if (this.#lacksData(target, Boolean(entry.load))) this.#nextBatch().missing.add(target.key);
    if (!target.idle && target.kind !== 'list') this.#nextBatch().forms.add(target.key);
  }

  /** Brings from disk what could not be loaded. It resolves once that is in the store. */
  onLoadFailure(target: Target): Promise<void> | undefined {
    if (!this.#lacksData(target, true)) return undefined;
    const { missing, done } = this.#nextBatch();
    missing.add(target.key);
    return done;
  }

  /** Follows a load: data that it has confirmed is young again, and data that the server refuses leaves the disk. */
  afterLoad(target: Target, refusal: Refusal | undefined): void {
    const { host } = this.context;
    const { key } = target;
    if (this.isHeld()) return;
    if (refusal && isOutOfReach(refusal.failure)) this.cache.forget(key);
    if (refusal) return;
    this.sharing.afterLoad(target);

    for (const each of this.#cameWith.get(key) ?? []) {
      const [record, rows] = [find(host.slice.records, each), find(host.slice.lists, each)];
      if (record?.value) this.cache.add({ table: 'records', item: record });
      if (rows?.paging) this.cache.add({ table: 'lists', item: rows });
    }
    this.#cameWith.delete(key);
  }

  /** Catches up after the page has come back from the back/forward cache, where it has heard nothing. */
  async catchUp(): Promise<void> {
    const { host } = this.context;
    // The write notices a logout. The tab's later pages may have changed its drafts, so the disk is right about those.
    const isUsable = await this.context.storage.write([], () => Promise.resolve(true));
    const before = new Map(this.drafts.stored);
    const drafts = isUsable && (await readOwnDrafts(this.context))?.stored;
    if (!this.context.isCurrent()) return;
    markStale(host, 'all');
    if (!drafts) return;
    const changed = [...new Set([...before.keys(), ...drafts.keys()])].filter(
      (key) => before.get(key) !== drafts.get(key) && before.get(key) === this.drafts.stored.get(key),
    );
    for (const key of changed)
      dropEdits(host, key, (edit) => withoutOutboxEdits(host, key, [edit]).length > 0);
    this.#takeDrafts(new Map([...drafts].filter(([key]) => changed.includes(key))));
  }

  /** Stops. With `isErased`, what has not been written is dropped. */
  end(isErased: boolean): void {
    this.#stopSweep();
    this.#stopWaiting?.();

    if (isErased) {
      this.drafts.discard();
      this.cache.waiting.clear();
    }
    this.drafts.note();
    void this.drafts.flush();
    void this.cache.flush();
  }

  /** Whether the disk may have more of a target than the store. With `wantsWhole`, a list's row is not enough. */
  #lacksData({ key, kind, idle, temporary }: Target, wantsWhole: boolean): boolean {
    const { host } = this.context;
    if (idle || kind === 'create' || temporary) return false;
    return isMissing(host.slice, key) || (wantsWhole && isOnlyRow(host, key));
  }

  #nextBatch(): Batch {
    this.#batch ??= {
      missing: new Set(),
      forms: new Set(),
      done: Promise.resolve().then(() => this.#readBatch()),
    };
    return this.#batch;
  }

  #takeDrafts(drafts: DraftTexts): void {
    for (const [key, json] of drafts) this.drafts.stored.set(key, json);
    restoreDrafts(this.context, drafts);
  }

  async #replaceScreen(revision: unknown): Promise<void> {
    const { host, storage } = this.context;
    if (!(await isOutdated(this.context, revision)) || !this.isCurrent()) return;
    writeItem('localStorage', screenName(storage.name));
    dropStored(host);
    for (const { target, entry } of entriesOf(host)) this.onEntryStart(target, entry);
  }

  async #restoreOwn(): Promise<void> {
    const drafts = await readOwnDrafts(this.context);
    if (!drafts || !this.context.isCurrent()) return;
    for (const [key, json] of drafts.stored) this.drafts.stored.set(key, json);
    // A draft that the store no longer has was saved or reset while nothing was being stored.
    if (this.hasDrafts) for (const key of drafts.stored.keys()) this.drafts.touch(key);
    else restoreDrafts(this.context, drafts.latest);
    this.hasDrafts = true;
    this.drafts.release(drafts.writtenAt);
  }

  /** Looks for some forms' drafts again, once a tab that is reloading has had time to come back. */
  #readFormsLater(keys: ReadonlySet<string>): void {
    if (!this.isCurrent()) return;
    for (const key of keys) this.#laterForms.add(key);
    this.#stopWaiting?.();
    this.#stopWaiting = startTimer(() => {
      const mounted = [...this.#laterForms].filter((key) => entriesOf(this.context.host, key).length);
      this.#laterForms.clear();
      void this.#readForms(new Set(mounted));
    }, RELOAD_TIME);
  }

  async #readBatch(): Promise<void> {
    const { missing, forms } = this.#batch as Batch;
    this.#batch = undefined;
    await this.#readCache([...missing]);
    if (forms.size) void this.#readForms(forms);
  }

  async #readCache(keys: readonly string[]): Promise<void> {
    if (keys.length) this.#takeItems(keys, await readItems(this.context, this.cache, keys));
  }

  #takeItems(keys: readonly string[], found: ReadonlyMap<string, Cached>): void {
    if (!keys.some((key) => found.has(key)) || !this.context.isCurrent()) return;
    restoreItems(this.context, this.cache, found);
    const all = [...found.keys()];
    for (const key of keys) if (found.has(key)) this.#cameWith.set(key, all);
  }

  async #readForms(keys: ReadonlySet<string>): Promise<void> {
    const { host } = this.context;
    await this.#restored;
    const adopted = await adoptDrafts(this.context, keys, () => this.#readFormsLater(keys));
    if (!this.context.isCurrent()) return;
    this.#takeDrafts(adopted);
    // A draft may have chosen a related record that nothing else shows.
    const chosen = [...keys]
      .filter((key) => find(host.slice.drafts, key))
      .flatMap((key) => relatedKeys(host, key));
    await this.#readCache(chosen.filter((key) => isMissing(host.slice, key)));
  }
}
