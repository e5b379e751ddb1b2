// Tabs that share one storage, hear each other late, and can die at any moment.
import { setImmediate } from 'node:timers/promises';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { App } from './app';
import { Logins } from './logins';
import { Storage, abort } from './storage';

export async function turns(count) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

export class Browser {
  tabs = [];
  /** What the tabs have not heard yet. Each is a function that tells them. */
  messages = [];
  isOnline = true;
  /** What happens next time that headers are made while a queued write is being sent. */
  interruption;
  logins;
  storage;
  #opening;

  constructor(
    readonly character,
    readonly network,
    readonly watcher,
  ) {
    const [channels, locks, { messages }] = [new Set(), [], this];
    const opening = () => this.#opening;
    this.logins = new Logins(character, watcher);
    this.storage = new Storage(watcher, opening);
    globalThis.BroadcastChannel = class {
      tab = opening();
      constructor() {
        channels.add(this);
      }
      postMessage(message) {
        for (const other of this.tab.isDead ? [] : channels) {
          const data = structuredClone(message);
          if (other !== this) messages.push(() => other.tab.isDead || other.onmessage?.({ data }));
        }
      }
      close() {
        channels.delete(this);
      }
    };
    const held = () => locks.filter(({ tab }) => !tab.isDead);
    const request = async (name) => locks.push({ name, tab: opening() });
    Object.defineProperty(navigator, 'locks', {
      configurable: true,
      value: { request, query: async () => ({ held: held() }) },
    });
    Object.defineProperty(navigator, 'onLine', { configurable: true, get: () => this.isOnline });
  }

  #configurationFor(tab) {
    const { character, logins, network } = this;
    const headers = async () => {
      await setImmediate();
      const { interruption } = this;
      if (interruption && tab.waiting.some(({ status }) => status === 'sending')) {
        this.interruption = undefined;
        interruption();
      }
      return { authorization: logins.tokenIn(tab) };
    };
    return {
      retry: 0,
      entities: { board: {}, note: { parent: 'board' }, memo: {} },
      request: { fetch: network.fetchFor(tab, () => logins.cookie), headers },
      plugins: [
        persist({
          user: () => (tab.isDead ? null : logins.idIn(tab)),
          onError: (error) => tab.isDead || error.name === 'QuotaExceededError' || console.error(error),
        }),
        outbox({
          entities: ['board', 'note', 'memo'],
          idempotencyHeader: character.hasKeys ? 'Idempotency-Key' : undefined,
        }),
      ],
    };
  }

  /** Opens a tab for whoever has last logged in. With `session`, it is the next page of a tab that has died. */
  async open(session?) {
    const { character, logins, watcher } = this;
    const { user, count } = logins;
    const tab = {
      isDead: false,
      login: user,
      loginCount: count,
      transactions: new Set(),
      readAt: new Map(),
      /** The texts and the names whose write has no result yet, and the texts that have been saved. */
      saving: new Set(),
      deleting: new Set(),
      saved: new Set(),
      waiting: [],
      root: createRoot(document.createElement('div')),
    };
    this.#opening = tab;
    sessionStorage.clear();
    if (session) sessionStorage.setItem('reflorp:tab', JSON.stringify({ id: session }));
    globalThis[Symbol.for('reflorp.page')] = undefined;
    const props = {
      tab,
      character,
      configuration: this.#configurationFor(tab),
      onShown: (value) => logins.count === count && watcher.onKept(user, value, 'on the screen'),
      onListed: (write) => watcher.onListed(write),
    };
    flushSync(() => tab.root.render(<App {...props} />));
    tab.session = JSON.parse(sessionStorage.getItem('reflorp:tab')).id;
    this.tabs.push(tab);
    await this.connect(tab);
    return tab;
  }

  /** The clock must not move while a database opens, which has a time limit. Without a user, none is opened. */
  async connect(tab) {
    for (let turn = 0; turn < 50 && !tab.isConnected; turn++) await setImmediate();
  }

  kill(tab) {
    tab.isDead = true;
    for (const transaction of tab.transactions) abort(transaction);
    this.tabs = this.tabs.filter((each) => each !== tab);
    this.watcher.onInterruption();
    this.storage.withoutTrace(() => {
      tab.root.unmount();
      // An action lets the plugin notice that its user is gone, and stop.
      tab.client.evict('board', { id: 0 });
    });
  }

  /** Lets the tabs hear the messages, in order. */
  hear() {
    for (const tell of this.messages.splice(0)) tell();
  }

  get isWriting() {
    return this.tabs.some(({ transactions }) => transactions.size);
  }
}
