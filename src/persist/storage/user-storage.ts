// One user's part of the storage, for one backend. Nothing is written to it once any tab has logged that user out.
import type { StoreNames } from 'idb';
import { own } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import { type Disk, type DiskTransaction, unusable } from './disk';
import { FORMAT, type SpaceRow, type Stores, hashOf, keysIn, logoutName, screenName } from './format';
import { removeJournal, tabsWithJournal } from './journal';
import { namesAfter, readItem, writeItem } from './web-storage';

const logoutKey = (space: string): [string, string] => [hashOf(space), 'logout'];

/**
 * Deletes all of a space. A logout often leaves the page before IndexedDB has finished, so the job is noted in
 * `localStorage` first, for the next page to finish.
 */
export async function erase(disk: Disk, space: string): Promise<void> {
  const logout = readItem('localStorage', `erase:${space}`) ?? uniqueText('');
  for (const name of [screenName(space), `outbox:${space}`, `outbox-rows:${space}`])
    writeItem('localStorage', name);
  for (const tab of tabsWithJournal(space)) removeJournal(space, tab);
  writeItem('localStorage', `erase:${space}`, logout);
  writeItem('localStorage', logoutName(space), logout);
  const isErased = await disk.run(['meta', 'cache', 'drafts', 'outbox'], 'readwrite', async (tx) => {
    const meta = tx.objectStore('meta');
    if ((await meta.get(logoutKey(space))) === logout) return true;
    await Promise.all([
      ...Array.from(tx.objectStoreNames, (name) => tx.objectStore(name).delete(keysIn(space))),
      meta.put(logout, logoutKey(space)),
    ]);
    return true;
  });
  if (isErased) writeItem('localStorage', `erase:${space}`);
}

/** A space, as one tab uses it. */
export class UserStorage {
  /** The latest logout before this tab has joined. It is `undefined` until then, and if the storage cannot be used. */
  logout: string | undefined;
  /** Resolves to whether the space can be used. */
  readonly ready: Promise<boolean>;
  readonly #erased: Promise<unknown>;
  readonly #notedLogout: unknown;

  constructor(
    private readonly disk: Disk,
    readonly name: string,
    readonly version: string,
    private readonly onLogout: () => void,
    erasing: Promise<void> | undefined,
  ) {
    this.#erased = Promise.all([erasing, ...namesAfter('erase:').map((space) => erase(disk, space))]);
    this.#notedLogout = readItem('localStorage', logoutName(name));
    this.ready = this.#erased.then(() => this.#join());
  }

  /** Whether another tab has logged the user out since this tab has joined. It answers at once, unlike IndexedDB. */
  hasLoggedOut(): boolean {
    const logout = readItem('localStorage', logoutName(this.name));
    return logout !== undefined && logout !== this.#notedLogout;
  }

  /** Reads, without waiting for the space to be joined first. It resolves to `undefined` if the space cannot be used. */
  async read<T>(
    stores: StoreNames<Stores>[],
    work: (tx: DiskTransaction<'readonly'>) => Promise<T>,
  ): Promise<T | undefined> {
    await this.#erased;
    const [result, isReady] = await Promise.all([this.disk.run(stores, 'readonly', work), this.ready]);
    return isReady ? result : undefined;
  }

  /** Writes. It resolves to `undefined` if nothing was written, as after a logout in another tab. */
  async write<T>(
    stores: StoreNames<Stores>[],
    work: (tx: DiskTransaction) => Promise<T>,
  ): Promise<T | undefined> {
    if (!(await this.ready)) return undefined;
    let isLoggedOut = false;
    const result = await this.disk.run(['meta', ...stores], 'readwrite', async (tx) => {
      isLoggedOut = (await this.#readMeta(tx)).logout !== this.logout;
      return isLoggedOut ? undefined : work(tx);
    });
    if (isLoggedOut) this.onLogout();
    return result;
  }

  async #readMeta(tx: DiskTransaction<IDBTransactionMode>): Promise<{ row: unknown; logout: string }> {
    const meta = tx.objectStore('meta');
    const [row, logout = ''] = await Promise.all([
      meta.get([this.name, 'space']),
      meta.get(logoutKey(this.name)),
    ]);
    const format = own(row, 'format');
    if (typeof format === 'number' && format > FORMAT)
      throw unusable(`A later release has stored format ${format}, and this one reads format ${FORMAT}.`);
    return { row, logout: logout as string };
  }

  async #join(): Promise<boolean> {
    const found = await this.disk.run(['meta'], 'readonly', (tx) => this.#readMeta(tx));
    if (!found) return false;
    const row: SpaceRow = { format: FORMAT, version: this.version };
    if (own(found.row, 'version') !== row.version) {
      writeItem('localStorage', screenName(this.name));
      await this.disk.run(['meta', 'cache'], 'readwrite', (tx) =>
        Promise.all([
          tx.objectStore('cache').delete(keysIn(this.name)),
          tx.objectStore('meta').put(row, [this.name, 'space']),
        ]),
      );
    }
    this.logout = found.logout;
    return true;
  }
}
