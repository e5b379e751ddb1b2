// Follows who the user is, so that each user's data goes to that user's space and no other.
import type { Configuration } from '../core/entities/configuration';
import { runCallback } from '../core/helpers/callbacks';
import { startTimer } from '../core/helpers/timers';
import { type Host, listenToPage, onAction, perHost, resetStore } from '../core/host';
import type { Slice } from '../core/slice/slice';
import { scan } from '../core/slice/table';
import { type DraftTexts, restoreDrafts } from './drafts/restoring';
import { draftTextAt } from './drafts/rows';
import type { PersistOptions } from './options';
import { Disk } from './storage/disk';
import { UserStorage, erase } from './storage/user-storage';
import { type Message, Tab } from './tabs/tab';
import { UserPersistence } from './user-persistence';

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
 * Gives each user a `UserPersistence`, for as long as that user is logged in. It lives as long as the store, since it
 * has to know whose data that has, even after the plugin has been stopped for a while.
 */
class UserWatcher {
  /** It is absent while there is no user. */
  persistence: UserPersistence | undefined;
  readonly #host: Host;
  readonly #disk = new Disk((error) => this.#report(error));
  readonly #tab = new Tab();
  readonly #listeners = new Set<(persistence: UserPersistence | undefined) => void>();
  /** It is absent until the first start. */
  #settings!: Settings;
  #session: object;
  /** The persistence whose user's data the store has. It stays while that user's login has lapsed. */
  #owner: UserPersistence | undefined;
  /** The drafts as they were at the last action, kept over a `reset` that only follows a new login of the same user. */
  #lastSlice: Slice;
  /** A space that another tab has logged out of. `user()` may still name it here, and nothing may be written back. */
  #loggedOut: string | undefined;
  #erasing: Promise<void> | undefined;
  #isDeciding = false;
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

  /** Starts to follow the user, the store, the page and the other tabs. */
  start(settings: Settings): void {
    this.#settings = settings;
    this.#disk.keepOpen(true);
    this.#tab.open();
    this.#stops = [
      onAction(this.#host, () => this.#afterAction()),
      this.#tab.listen((message) => this.#hear(message)),
      listenToPage(['pagehide', 'pageshow', 'visibilitychange'], (event) => this.#followPage(event)),
    ];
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

  #announce(): void {
    for (const listener of [...this.#listeners]) listener(this.persistence);
  }

  /** The persistence for the user that `user()` gives now. */
  current(): UserPersistence | undefined {
    if (!this.#stops.length || this.#isDeciding) return undefined;
    const space = this.#spaceNow();
    if (this.#host.session !== this.#session) this.#afterReset(space);
    else if (space !== this.persistence?.context.storage.name) this.#follow(space);
    return this.persistence;
  }

  /** The name of the present user's space. */
  #spaceNow(): string | undefined {
    const { user } = this.#options;
    let id;
    try {
      id = user?.();
    } catch (error) {
      this.#report(error);
    }
    if (id != null && typeof id !== 'string' && typeof id !== 'number') {
      this.#report(new TypeError('The "user" of persist has to give an id, which is a text or a number.'));
      return undefined;
    }
    if (user && (id == null || id === '')) return undefined;
    return JSON.stringify([this.#settings.configuration().baseUrl ?? '', user && `${id}`]);
  }

  #afterAction(): void {
    const persistence = this.current();
    persistence?.notice();
    if (!this.#isDeciding) this.#lastSlice = this.#host.slice;
    this.#stopAsking?.();
    if (!persistence && this.#stops.length) this.#stopAsking = startTimer(() => this.current(), ASK_AGAIN);
  }

  #end(isErased = false): void {
    const { persistence } = this;
    this.persistence = undefined;
    persistence?.end(isErased);
    this.#announce();
  }

  /** Follows a change of user that came without a `reset`. */
  #follow(space: string | undefined): void {
    this.#end();
    if (space !== this.#loggedOut) this.#loggedOut = undefined;
    if (space === undefined || space === this.#loggedOut) return;
    const owner = this.#owner;
    if (!owner || owner.context.storage.name === space) return this.#begin(space, owner?.hasDrafts);
    // The store has another user's data, which must be neither shown to this user nor stored as theirs.
    this.#emptyStore();
  }

  /** Empties the store, and leaves the disk alone. */
  #emptyStore(): void {
    this.#owner = undefined;
    resetStore(this.#host);
  }

  /** After a `reset`, erases the former user's space, unless that user has only logged in again. */
  #afterReset(space: string | undefined): void {
    const [host, owner, before] = [this.#host, this.#owner, this.#lastSlice];
    const former = owner?.context.storage.name;
    const isSameUser = this.#options.user !== null && space === former;
    this.#session = host.session;
    this.#owner = undefined;
    this.#loggedOut = undefined;
    this.#end(!isSameUser);
    if (former !== undefined && !isSameUser) this.#erase(former);
    // The app may forget its user just after the `reset`, and not just before.
    this.#isDeciding = true;
    queueMicrotask(() => {
      this.#isDeciding = false;
      const staysSame = isSameUser && this.#spaceNow() === former && host.session === this.#session;
      if (owner && former !== undefined && isSameUser && !staysSame) this.#eraseLate(owner, former);
      if (owner && staysSame) {
        const keys = [...scan(before.drafts), ...scan(before.writes)].map(({ key }) => key);
        const drafts: DraftTexts = new Map(keys.map((key) => [key, draftTextAt(host, before, key) ?? '']));
        restoreDrafts(owner.context, drafts);
        this.#owner = owner;
      }
      this.#afterAction();
    });
  }

  #eraseLate(owner: UserPersistence, space: string): void {
    owner.end(true);
    this.#erase(space);
  }

  #erase(space: string): void {
    this.#erasing = erase(this.#disk, space);
    this.#tab.post({ type: 'logout', space });
  }

  #begin(name: string, hasDrafts = false): void {
    const { session } = this.#host;
    const onLogout = (): void => {
      if (this.#owner?.context.storage === storage) this.#afterLogoutElsewhere(name);
    };
    const storage: UserStorage = new UserStorage(
      this.#disk,
      name,
      `${this.#options.version ?? ''}`,
      onLogout,
      this.#erasing,
    );
    const isCurrent = (): boolean =>
      this.#host.session === session && this.current()?.context.storage === storage;
    this.persistence = new UserPersistence(
      { host: this.#host, storage, tab: this.#tab, options: this.#options, isCurrent },
      hasDrafts,
    );
    this.#owner = this.persistence;
    this.#tab.post({ type: 'login', space: name });
    this.#announce();
    this.persistence?.restoreScreen();
  }

  #afterLogoutElsewhere(space: string): void {
    this.#owner?.end(true);
    this.#end(true);
    // An app without a login has no user to wait for.
    this.#emptyStore();
    this.#loggedOut = this.#options.user ? space : undefined;
  }

  #hear(message: Message): void {
    const { type, space } = message;
    if (type === 'login' && space === this.#loggedOut) this.#loggedOut = undefined;
    if (type === 'logout' && space !== undefined && space === this.#owner?.context.storage.name)
      this.#afterLogoutElsewhere(space);
    const persistence = this.current();
    if (persistence && space === persistence.context.storage.name)
      runCallback(() => persistence.sharing.hear(message));
  }

  #followPage(event: Event): void {
    if (event.type === 'pageshow') {
      this.#tab.open();
      if ((event as PageTransitionEvent).persisted) void this.current()?.catchUp();
      return;
    }
    // A transaction that began now would hardly complete, and would keep the page out of the back/forward cache.
    this.current()?.drafts.note();
    if (event.type === 'pagehide') this.#tab.leave();
  }

  #report(error: unknown): void {
    if (!this.#hasReported) runCallback(() => (this.#options.onError ?? warn)(error));
    this.#hasReported = true;
  }
}

/** A host's watcher. */
export const watcherOf = /* @__PURE__ */ perHost('persist', (host) => new UserWatcher(host));
