// Decides whose tab this is. `user()` often reads something that all tabs share, while the token is the tab's own, and
// with a cookie it is the other way round. So a tab trusts only a user whom it has confirmed itself.
import { hashOf, partsOfSpace } from '../storage/format';
import type { Login, Logins } from './logins';

/** How many ms after a change of `user()` a `storage` event may still show that another tab has made it. */
const EVENT_DELAY = 100;

/** Which user a tab has confirmed. A user is named by a space. */
export class Confirmation {
  /** The confirmed user. It stays while the login has lapsed, and while the tab is held. */
  user: string | undefined;
  /** What `user()` gave last. */
  #named: string | undefined;
  /** The token of the latest login, as it was at the confirmation. */
  #token: string | undefined;
  #displacedBy: 'change' | 'logout' | undefined;
  /** The confirmation that a change of `user()` has just replaced. */
  #replaced: { user: string | undefined; at: number } | undefined;

  constructor(
    private readonly logins: Logins,
    private readonly isLoginPerTab: () => boolean,
  ) {}

  /** Whether another tab has logged this tab's user out, or has changed what `user()` gives here. */
  get isDisplaced(): boolean {
    return this.#displacedBy !== undefined;
  }

  /** Whether this tab cannot know for whom the server takes it. */
  get isHeld(): boolean {
    if (this.isDisplaced) return true;
    const login = this.#laterLogin();
    return this.user !== undefined && login !== undefined && login.user !== hashOf(this.user);
  }

  /** Takes the user that `user()` names, or nobody, as this tab's. */
  confirm(named: string | undefined): void {
    if (named !== undefined) this.logins.noteLogin(named);
    this.user = named;
    this.#named = named;
    this.#token = this.logins.latest()?.token;
    this.#displacedBy = undefined;
    this.#replaced = undefined;
  }

  /** Follows what `user()` gives now. `isByOtherTab` says that any change of it has come from outside this page. */
  follow(named: string | undefined, isByOtherTab: boolean): void {
    if (named !== this.#named) this.#followChange(named, isByOtherTab);
    const cause = this.#displacedBy;
    if (!cause || named === undefined || named !== this.user) return;
    const isLoggedIn = this.logins.latest()?.user === hashOf(named);
    if (isLoggedIn || (cause === 'change' && !this.#laterLogin())) this.#displacedBy = undefined;
  }

  /** Follows a logout of this tab's user in another tab. */
  followLogout(space: string): void {
    if (this.logins.latest()?.token === this.#token) this.logins.noteLogout(space);
    this.#displacedBy = 'logout';
  }

  /**
   * Follows a value that another tab has put into `localStorage`. A value shows there just before its event comes, so
   * this tab may have taken the other tab's new user for its own.
   */
  followStoredValue(value: string | null): void {
    const [replaced, { user }] = [this.#replaced, this];
    if (!replaced || user === undefined || performance.now() - replaced.at > EVENT_DELAY) return;
    if (!value?.includes(partsOfSpace(user).id)) return;
    this.user = replaced.user;
    this.#displacedBy = 'change';
    this.#replaced = undefined;
  }

  #followChange(named: string | undefined, isByOtherTab: boolean): void {
    const former = this.user;
    this.#named = named;
    if (isByOtherTab || (named !== undefined && this.#laterLogin()?.user === hashOf(named))) {
      if (named !== former) this.#displacedBy ??= 'change';
    } else if (named !== undefined) {
      this.confirm(named);
      if (named !== former) this.#replaced = { user: former, at: performance.now() };
    }
  }

  /** A login that has come after the confirmation, if the tabs share their login. */
  #laterLogin(): Login | undefined {
    const login = this.isLoginPerTab() ? undefined : this.logins.latest();
    return login?.token === this.#token ? undefined : login;
  }
}
