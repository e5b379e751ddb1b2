// The connection to IndexedDB. It is opened again once after a fault, and is then given up.
import { type IDBPDatabase, type IDBPTransaction, type StoreNames, openDB } from 'idb';
import { startTimer } from '../../core/helpers/timers';
import { own } from '../../core/json/json';
import { NAME, type Stores } from './format';

/** A transaction. Its work may await only its own requests, or the browser ends it. */
export type DiskTransaction<Mode extends IDBTransactionMode = 'readwrite'> = IDBPTransaction<
  Stores,
  StoreNames<Stores>[],
  Mode
>;

/** How many ms opening may take. Some browsers never answer. */
const OPEN_LIMIT = 5000;

const isFull = (error: unknown): boolean => (error as Error | null)?.name === 'QuotaExceededError';

/** What a transaction throws to keep the storage from being used. */
export const unusable = (message: string): Error => Object.assign(new Error(message), { isFinal: true });

/** The database of one host. */
export class Disk {
  #opening: Promise<IDBPDatabase<Stores>> | undefined;
  #isGivenUp = false;
  #staysOpen = false;
  #runningCount = 0;

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Says whether the connection stays open between transactions. */
  keepOpen(staysOpen: boolean): void {
    this.#staysOpen = staysOpen;
    if (!staysOpen && !this.#runningCount) this.close();
  }

  /** Runs a transaction, and resolves once that is complete. It resolves to `undefined` if the storage has failed. */
  async run<T, Mode extends IDBTransactionMode>(
    stores: StoreNames<Stores>[],
    mode: Mode,
    work: (tx: DiskTransaction<Mode>) => Promise<T>,
  ): Promise<T | undefined> {
    this.#runningCount++;
    try {
      return await this.#runTwice(stores, mode, work);
    } finally {
      this.#runningCount--;
      this.keepOpen(this.#staysOpen);
    }
  }

  async #runTwice<T, Mode extends IDBTransactionMode>(
    stores: StoreNames<Stores>[],
    mode: Mode,
    work: (tx: DiskTransaction<Mode>) => Promise<T>,
  ): Promise<T | undefined> {
    for (let isRepeated = false; !this.#isGivenUp; isRepeated = true) {
      const opening = this.#open();
      try {
        return await this.#attempt(await opening, stores, mode, work);
      } catch (error) {
        if (isFull(error)) {
          // Cached data can be loaded again, so it all goes to make room for the drafts.
          if (!isRepeated) await this.run(['cache'], 'readwrite', (tx) => tx.objectStore('cache').clear());
          if (stores.includes('cache')) return undefined;
          if (!isRepeated) continue;
          this.onError(error);
          return undefined;
        }
        if (this.#opening === opening) this.close();
        if (isRepeated || own(error, 'isFinal')) this.#giveUp(error);
      }
    }
    return undefined;
  }

  /** Closes the connection once its transactions are complete. The next transaction opens another. */
  close(): void {
    this.#opening?.then((database) => database.close()).catch(() => undefined);
    this.#opening = undefined;
  }

  #giveUp(error: unknown): void {
    this.#isGivenUp = true;
    this.onError(error);
  }

  async #attempt<T, Mode extends IDBTransactionMode>(
    database: IDBPDatabase<Stores>,
    stores: StoreNames<Stores>[],
    mode: Mode,
    work: (tx: DiskTransaction<Mode>) => Promise<T>,
  ): Promise<T> {
    const tx = database.transaction(stores, mode);
    try {
      const [result] = await Promise.all([work(tx), tx.done]);
      return result;
    } catch (error) {
      // The requests only say that they were aborted, and the transaction says why.
      const reason = tx.error ?? error;
      try {
        tx.abort();
      } catch {
        // It has ended already.
      }
      throw reason;
    }
  }

  #open(): Promise<IDBPDatabase<Stores>> {
    this.#opening ??= new Promise((resolve, reject) => {
      const opening = openDB<Stores>(NAME, 1, {
        upgrade(database) {
          const cache = database.createObjectStore('cache');
          cache.createIndex('expires', 'expires');
          cache.createIndex('lists', 'lists', { multiEntry: true });
          for (const name of ['meta', 'drafts', 'outbox'] as const) database.createObjectStore(name);
        },
        // Another tab wants to delete or upgrade the database.
        blocking: () => this.close(),
      });
      const stopTimer = startTimer(() => reject(unusable('IndexedDB did not open.')), OPEN_LIMIT);
      opening.finally(stopTimer).then(resolve, reject);
    });
    return this.#opening;
  }
}
