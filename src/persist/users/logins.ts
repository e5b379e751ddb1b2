// Who has last logged in to a backend, in any tab. It is in `localStorage` and not only in a message, since a frozen or
// cached page hears nothing, and has to know before it does anything.
import { own } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import { hashOf, loginName, partsOfSpace } from '../storage/format';
import { readItem, writeItem } from '../storage/web-storage';
import type { Message } from '../tabs/tab';

/** A login. `user` is the hash of a space, or `null` once that user has logged out. */
export interface Login {
  user: string | null;
  /** Tells this login from an earlier one of the same user. */
  token: string;
}

const isLogin = (value: unknown): value is Login => typeof own(value, 'token') === 'string';

/** One tab's knowledge of the logins. */
export class Logins {
  /** Stands in for `localStorage` where that cannot be used. */
  #remembered: Login | undefined;

  constructor(private readonly baseUrl: () => string) {}

  /** The latest login, if any is known. */
  latest(): Login | undefined {
    const stored = readItem('localStorage', loginName(this.baseUrl()));
    return isLogin(stored) ? stored : this.#remembered;
  }

  /** Notes that a space's user is logged in. */
  noteLogin(space: string): void {
    if (this.latest()?.user !== hashOf(space)) this.#write({ user: hashOf(space), token: uniqueText('') });
  }

  /** Notes that a space's user has logged out. */
  noteLogout(space: string): void {
    if (this.latest()?.user === hashOf(space)) this.#write({ user: null, token: uniqueText('') });
  }

  /** Takes in another tab's word of a login or a logout. */
  hear({ type, space, login }: Message): void {
    if (space === undefined || partsOfSpace(space).baseUrl !== this.baseUrl()) return;
    if (isLogin(login)) this.#remembered = login;
    // A tab of an earlier release notes nothing itself.
    else if (type === 'login') this.noteLogin(space);
    else if (type === 'logout') this.noteLogout(space);
  }

  #write(login: Login): void {
    const name = loginName(this.baseUrl());
    this.#remembered = login;
    if (!writeItem('localStorage', name, login)) writeItem('localStorage', name);
  }
}
