// Follows who the user is, so that each user's data goes to that user's space and no other.
import type { Configuration } from '../core/entities/configuration';
import { runCallback } from '../core/helpers/callbacks';
import { startTimer } from '../core/helpers/timers';
import {
  type Host,
  entriesOf,
  isLoading,
  listenToPage,
  notifyEntries,
  onAction,
  perHost,
  resetStore,
} from '../core/host';
import type { Slice } from '../core/slice/slice';
import type { PersistContext } from './context';
import { type DraftTexts, draftsIn, restoreDrafts } from './drafts/restoring';
import type { PersistOptions } from './options';
import { Disk } from './storage/disk';
import { NAME } from './storage/format';
import { UserStorage, erase } from './storage/user-storage';
import { type Message, Tab } from './tabs/tab';
import { UserPersistence } from './user-persistence';
import { askForSpace, tellOfHold } from './users/asking';
import { Confirmation } from './users/confirmation';
import { Logins } from './users/logins';

/** How many ms after an action the user is asked for again, while there is none. A login often follows a reply. */
const ASK_AGAIN = 250;

const warn = (error: unknown): void =>
  console.warn('Reflorp: persist cannot use the storage, so drafts will not survive a reload.', error);

/** What the running plugin gives: the app's latest options and configuration. */
interface Settings {
  options(): PersistOptions;
  configuration(): Configuration;
}

/**
 * Gives each confirmed user a `UserPersistence`, for as long as that user is logged in. It lives as long as the store,
 * since it has to know whose data that has, even after the plugin has been stopped for a while.
 */
class UserWatcher {
  /** It is absent while there is no user. */
  persistence: UserPersistence | undefined;
  readonly #host: Host;
  readonly #disk = new Disk((error) => this.#report(error));
  readonly #tab = new Tab();
  readonly #logins = new Logins(() => this.#baseUrl);
  readonly #confirmation = new Confirmation(
    this.#logins,
    () => !this.#options.user || this.#options.loginPerTab === true,
  );
  readonly #listeners = new Set<(persistence: UserPersistence | undefined) => void>();
  /** It is absent until the first start. */
  #settings!: Settings;
  #session: object;
  /** The persistence whose user's data the store has. It stays while that user's login has lapsed. */
  #owner: UserPersistence | undefined;
  /** The drafts as they were at the last action, kept over a `reset` that only follows a new login of the same user. */
  #lastSlice: Slice;
  /** While the tab is held: the slice at the start of that, and whether the store was emptied then. */
  #hold: { slice: Slice; isEmptied: boolean } | undefined;
  #erasing: Promise<void> | undefined;
  /** Set while the store is changing hands. */
  #isChanging = false;
  /** Set while the page is in the back/forward cache. */
  #isAway = false;
  #hasReported = false;
  /** It is empty while the plugin is not running. */
  #stops: (() => void)[] = [];
  #stopAsking: (() => void) | undefined;

  constructor(host: Host) {
    this.#host = host;
    this.#session = host.session;
    this.#lastSlice = host.slice;
  }

  get #options(): PersistOptions {
    return this.#settings.options();
  }

  get #baseUrl(): string {
    return this.#settings.configuration().baseUrl ?? '';
  }

  /** Starts to follow the user, the store, the page and the other tabs. */
  start(settings: Settings): void {
    const isFirst = !this.#settings;
    this.#settings = settings;
    this.#disk.keepOpen(true);
    this.#tab.open();
    this.#stops = [
      onAction(this.#host, () => this.#afterAction()),
      this.#tab.listen((message) => this.#hear(message)),
      listenToPage(['pagehide', 'pageshow', 'visibilitychange'], (event) => this.#followPage(event)),
      listenToPage(['storage'], (event) => this.#followStorage(event as StorageEvent)),
    ];
    if (isFirst) {
      this.#session = this.#host.session;
      this.#confirmation.confirm(this.#named());
    }
    this.#afterAction();
  }

  /** Stores what is still waiting, and stops. */
  stop(): void {
    for (const stop of this.#stops.splice(0)) stop();
    this.#stopAsking?.();
    this.#end();
    this.#tab.close();
    this.#disk.keepOpen(false);
  }

  /** Calls `listener` with `persistence`, now and whenever that changes. Returns the function that stops this. */
  subscribe(listener: (persistence: UserPersistence | undefined) => void): () => void {
    this.#listeners.add(listener);
    listener(this.persistence);
    return () => void this.#listeners.delete(listener);
  }

  /** The persistence for the confirmed user, if `user()` still names that user. */
  current(isByOtherTab = this.#isAway): UserPersistence | undefined {
    if (!this.#stops.length || this.#isChanging) return undefined;
    if (this.#host.session === this.#session) this.#follow(this.#named(), isByOtherTab);
    else this.#afterReset();
    return this.persistence;
  }

  /** Whether nothing may be sent that the user has not just asked for. Unlike {@link current}, it changes nothing. */
  isHeld(): boolean {
    if (this.#confirmation.isHeld || this.#owner?.storage.hasLoggedOut()) return true;
    const named = this.#named();
    return named !== undefined && this.#owner !== undefined && named !== this.#owner.storage.name;
  }

  #named(): string | undefined {
    return askForSpace(this.#options, this.#baseUrl, (error) => this.#report(error));
  }

  #afterAction(): void {
    const persistence = this.current();
    persistence?.notice();
    if (!this.#isChanging) this.#lastSlice = this.#host.slice;
    this.#stopAsking?.();
    if (!persistence && this.#stops.length) this.#stopAsking = startTimer(() => this.current(), ASK_AGAIN);
  }

  /** Follows whatever has become of the user without a `reset`. */
  #follow(named: string | undefined, isByOtherTab: boolean): void {
    if (this.#owner?.storage.hasLoggedOut()) this.#afterLogoutElsewhere();
    this.#confirmation.follow(named, isByOtherTab);
    const { isHeld, isDisplaced } = this.#confirmation;
    const hold = this.#hold;
    if (isHeld && (!hold || (isDisplaced && !hold.isEmptied))) this.#startHold(isDisplaced);
    const space = isDisplaced ? undefined : named;
    if (space !== this.persistence?.storage.name || (hold && !isHeld)) this.#switchTo(space, isHeld);
  }

  #startHold(isEmptied: boolean): void {
    // A reply may have come in the other user's name just before this tab has heard of that user.
    this.persistence?.cache.waiting.clear();
    if (isEmptied) this.#emptyStore();
    this.#hold = { slice: this.#host.slice, isEmptied };
    tellOfHold(this.#options);
  }

  #switchTo(space: string | undefined, staysHeld: boolean): void {
    const [host, owner, hold] = [this.#host, this.#owner, this.#hold];
    this.#end();
    if (space === undefined) return;
    const ownDrafts = owner?.storage.name === space ? owner : undefined;
    const { slice } = host;
    const hasLoaded =
      hold && (slice.records !== hold.slice.records || slice.lists !== hold.slice.lists || isLoading(host));
    // What the store has of another user must be neither shown to this user nor stored as theirs.
    if (owner !== ownDrafts || (hasLoaded && !staysHeld))
      this.#emptyStore(ownDrafts && draftsIn(host, slice));
    if (!staysHeld) this.#hold = undefined;
    this.#begin(space, ownDrafts?.hasDrafts);
    if (hold) for (const { target } of entriesOf(host)) notifyEntries(host, target.key);
  }

  /** Empties the store of all but some drafts, and leaves the disk alone. */
  #emptyStore(drafts?: DraftTexts): void {
    const owner = this.#owner;
    this.#end();
    this.#owner = undefined;
    this.#isChanging = true;
    try {
      resetStore(this.#host);
      if (owner && drafts) restoreDrafts(owner.context, drafts);
    } finally {
      this.#session = this.#host.session;
      this.#isChanging = false;
    }
  }

  /** After a `reset`, erases the former user's space, unless that user has only logged in again. */
  #afterReset(): void {
    const [host, owner, before, named] = [this.#host, this.#owner, this.#lastSlice, this.#named()];
    const isSameUser = (space: string | undefined): boolean =>
      this.#options.user !== null && space === owner?.storage.name;
    const wasSame = isSameUser(named);
    this.#session = host.session;
    this.#owner = undefined;
    this.#hold = undefined;
    this.#end(!wasSame);
    if (owner && !wasSame) this.#logOut(owner);
    this.#confirmation.confirm(named);
    // The app may forget its user just after the `reset`, and not just before.
    this.#isChanging = true;
    queueMicrotask(() => {
      const namedNow = this.#named();
      this.#isChanging = false;
      if (owner && wasSame && isSameUser(namedNow) && host.session === this.#session) {
        this.#owner = owner;
        this.#isChanging = true;
        restoreDrafts(owner.context, draftsIn(host, before));
        this.#isChanging = false;
      } else if (owner && wasSame) this.#logOut(owner);
      this.#confirmation.confirm(namedNow);
      this.#afterAction();
    });
  }

  #logOut(owner: UserPersistence): void {
    const space = owner.storage.name;
    owner.end(true);
    this.#logins.noteLogout(space);
    this.#erasing = erase(this.#disk, space);
    this.#tab.post({ type: 'logout', space, login: this.#logins.latest() });
  }

  #afterLogoutElsewhere(): void {
    const owner = this.#owner as UserPersistence;
    owner.end(true);
    this.#end(true);
    this.#emptyStore();
    // An app without a login has no user to wait for.
    if (this.#options.user) this.#confirmation.followLogout(owner.storage.name);
  }

  #begin(name: string, hasDrafts = false): void {
    const host = this.#host;
    const { session } = host;
    const onLogout = (): void => {
      if (this.#owner?.storage === storage) this.#afterLogoutElsewhere();
      this.current();
    };
    const storage: UserStorage = new UserStorage(
      this.#disk,
      name,
      `${this.#options.version ?? ''}`,
      onLogout,
      this.#erasing,
    );
    const context: PersistContext = {
      host,
      storage,
      tab: this.#tab,
      options: this.#options,
      isCurrent: () => host.session === session && this.current()?.storage === storage,
      isHeld: () => this.#confirmation.isHeld,
      report: (error) => this.#report(error),
    };
    this.persistence = new UserPersistence(context, hasDrafts);
    this.#owner = this.persistence;
    if (!context.isHeld()) this.#tab.post({ type: 'login', space: name, login: this.#logins.latest() });
    this.#announce();
    this.persistence?.restoreScreen();
  }

  #end(isErased = false): void {
    const { persistence } = this;
    this.persistence = undefined;
    persistence?.end(isErased);
    this.#announce();
  }

  #announce(): void {
    for (const listener of [...this.#listeners]) listener(this.persistence);
  }

  #hear(message: Message): void {
    const { type, space } = message;
    const owner = this.#owner;
    this.#logins.hear(message);
    if (type === 'logout' && owner && space === owner.storage.name) this.#afterLogoutElsewhere();
    const persistence = this.current();
    if (persistence && space === persistence.storage.name)
      runCallback(() => persistence.sharing.hear(message));
  }

  #followStorage({ key, newValue }: StorageEvent): void {
    const isAppsOwn = !key?.startsWith(`${NAME}:`);
    if (isAppsOwn) this.#confirmation.followStoredValue(newValue);
    this.current(isAppsOwn);
  }

  #followPage(event: Event): void {
    if (event.type === 'pageshow') {
      this.#tab.open();
      const persistence = this.current();
      this.#isAway = false;
      if ((event as PageTransitionEvent).persisted) void persistence?.catchUp();
      return;
    }
    // A transaction that began now would hardly complete, and would keep the page out of the back/forward cache.
    const drafts = this.current()?.drafts;
    drafts?.note();
    if (event.type !== 'pagehide') return;
    this.#isAway = true;
    this.#tab.leave(Boolean(drafts?.stored.size));
  }

  #report(error: unknown): void {
    if (!this.#hasReported) runCallback(() => (this.#options.onError ?? warn)(error));
    this.#hasReported = true;
  }
}

/** A host's watcher. */
export const watcherOf = /* @__PURE__ */ perHost('persist', (host) => new UserWatcher(host));
