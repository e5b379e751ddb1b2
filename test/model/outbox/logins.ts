// Who is logged in. A login happens in one tab, as in the manual's recipe, and the other tabs share a part of it.

export class Logins {
  /** Who has last logged in, in any tab. It is `null` after a logout. */
  user = 'ada';
  count = 0;
  /** For each user, how often their data has been erased. */
  #erasures = new Map();
  /** The users who have not logged in since then. */
  #erased = new Set();

  constructor(
    readonly character,
    readonly watcher,
  ) {}

  /** What the `user` of `persist` gives in a tab. */
  idIn(tab) {
    return this.character.cookies ? tab.login : this.user;
  }

  tokenIn(tab) {
    return (this.character.tokens && tab.login) || undefined;
  }

  get cookie() {
    return this.character.tokens ? undefined : this.user;
  }

  /** Whom the person at a tab takes themselves for. */
  personAt(tab) {
    return this.character.tokens || this.character.cookies ? tab.login : this.user;
  }

  /** Whether another tab has logged in or out since this tab has confirmed its user. */
  isBehind(tab) {
    return tab.loginCount !== this.count;
  }

  /** Returns what tells whether a user's data has stayed on the disk since now. */
  keeps(user) {
    const [count, isErased] = [this.#erasures.get(user), this.#erased.has(user)];
    return () => !isErased && count === this.#erasures.get(user);
  }

  /** A login on a page that has no client. */
  enter(user) {
    this.user = user;
    this.count++;
    this.#erased.delete(user);
    this.watcher.onInterruption();
  }

  /** A login, or with `null` a logout. */
  change(tab, user, resets) {
    // Without a `reset`, only another id tells the plugin of a login.
    const mustReset = resets || this.idIn(tab) === user;
    for (const former of mustReset ? [tab.login, this.idIn(tab)] : [])
      if (former !== user) this.#erase(former);
    this.enter(user);
    Object.assign(tab, { login: user, loginCount: this.count });
    if (mustReset) tab.client.reset();
    // The app goes on to its next screen, and any action lets the plugin ask for the user.
    else tab.client.evict('board', { id: 0 });
  }

  #erase(user) {
    this.#erasures.set(user, (this.#erasures.get(user) ?? 0) + 1);
    this.#erased.add(user);
    this.watcher.releaseUser(user);
  }
}
