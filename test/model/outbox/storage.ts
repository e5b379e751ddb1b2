// The storage that the tabs share. It can fill up, and a crash takes the last seconds of `localStorage`.
import 'fake-indexeddb/auto';
import { setImmediate } from 'node:timers';
import { IDBFactory } from 'fake-indexeddb';

/** For how many ms Chromium may keep a change of `localStorage` from the disk. */
const WRITE_DELAY = 5000;

const final = (message) => Object.assign(new Error(message), { isFinal: true });

const FULL = new DOMException('The disk is full.', 'QuotaExceededError');

/** A browser reports a full disk in this way too: the requests are only aborted, and the transaction says why. */
export function abort(transaction, reason?) {
  transaction.reason = reason;
  try {
    transaction.abort();
  } catch {
    // It has ended, or was committing.
  }
}

/** Much quicker than jsdom's, and easy to copy. */
class WebStorage {
  items = new Map();

  constructor(readonly onSet) {}

  get length() {
    return this.items.size;
  }
  key(index) {
    return [...this.items.keys()][index] ?? null;
  }
  getItem(key) {
    return this.items.get(key) ?? null;
  }
  setItem(key, value) {
    this.onSet(key, value);
    this.items.set(key, `${value}`);
  }
  removeItem(key) {
    this.items.delete(key);
  }
}

const { put } = IDBObjectStore.prototype;

export class Storage {
  isFull = false;
  /** What `localStorage` has been lately, as `{ items, at }`. */
  #past = [];
  #local;

  /** `opening` gives the tab that is starting. */
  constructor(watcher, opening) {
    const factory = new IDBFactory();
    const isFull = () => this.isFull;
    // fake-indexeddb is much quicker with it.
    globalThis.setImmediate = setImmediate;
    globalThis.indexedDB = { open: (...args) => mortal(factory.open(...args), opening()) };
    IDBObjectStore.prototype.put = function (value, key) {
      if (isFull()) queueMicrotask(() => abort(this.transaction, FULL));
      else watcher.onStored(key, value);
      return put.call(this, value, key);
    };
    this.#local = new WebStorage((key, value) => watcher.onStored(key, value));
    Object.defineProperty(globalThis, 'localStorage', { configurable: true, value: this.#local });
    this.remember();
  }

  /** Runs what a dead page could not have run, and takes back its changes to `localStorage`. */
  withoutTrace(work) {
    const items = new Map(this.#local.items);
    work();
    this.#local.items = items;
  }

  /** Notes a state of `localStorage` that may be the last to reach the disk. */
  remember() {
    const at = performance.now();
    this.#past.push({ items: new Map(this.#local.items), at });
    while (this.#past[1]?.at < at - WRITE_DELAY) this.#past.shift();
  }

  /** Sets `localStorage` back by some of the states of its last seconds. */
  loseLast(count) {
    const { items } = this.#past.at(-1 - count) ?? this.#past[0];
    this.#local.items = items;
    this.#past = [];
    this.remember();
  }
}

/** Makes a connection die with its tab. */
function mortal(request, tab) {
  request.addEventListener('success', () => {
    const database = request.result;
    tab.isConnected = true;
    database.transaction = (...args) => {
      if (tab.isDead) throw final('The tab is dead.');
      const transaction = IDBDatabase.prototype.transaction.apply(database, args);
      // Without this, the plugin would take the abort for a passing fault, and open the database again.
      Object.defineProperty(transaction, 'error', {
        get: () => (tab.isDead ? final('The tab is dead.') : (transaction.reason ?? null)),
        set: () => undefined,
      });
      tab.transactions.add(transaction);
      for (const type of ['complete', 'abort'])
        transaction.addEventListener(type, () => tab.transactions.delete(transaction));
      return transaction;
    };
  });
  return request;
}
