// Tabs that share one storage, hear each other late, and can die at any moment.
import 'fake-indexeddb/auto';
import { setImmediate } from 'node:timers';
import { IDBFactory } from 'fake-indexeddb';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Container, useClient, useEntityList } from 'reflorp';
import { outbox, useOutbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';

export class Browser {
  /** Who is logged in. The tabs share that, as they would a cookie. */
  user = 'ada';
  tabs = [];
  /** The messages that have not been heard yet. */
  messages = [];
  #channels = new Set();
  #locks = [];
  #opening;

  constructor(readonly server) {
    const [channels, locks, { messages }] = [this.#channels, this.#locks, this];
    const opening = () => this.#opening;
    const factory = new IDBFactory();
    // fake-indexeddb is much quicker with it.
    globalThis.setImmediate = setImmediate;
    localStorage.clear();
    globalThis.indexedDB = { open: (...args) => mortal(factory.open(...args), opening()) };
    globalThis.BroadcastChannel = class {
      tab = opening();
      constructor() {
        channels.add(this);
      }
      postMessage(data) {
        for (const other of this.tab.isDead ? [] : channels)
          if (other !== this) messages.push([other, structuredClone(data)]);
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

  isOnline = true;
  switchesIn = 0;

  /** Logs the other user in without a logout: now, or while the headers of a later request are being made. */
  switchUser(requests = 0) {
    this.switchesIn = requests;
    if (!requests) this.user = this.user === 'ada' ? 'bob' : 'ada';
  }

  /** Opens a tab. With `session`, it is the next page of a tab that has died. */
  async open(session?) {
    const tab = {
      isDead: false,
      transactions: new Set(),
      readAt: new Map(),
      deleting: new Set(),
      waiting: [],
    };
    this.#opening = tab;
    sessionStorage.clear();
    if (session) sessionStorage.setItem('reflorp:tab', JSON.stringify({ id: session }));
    globalThis[Symbol.for('reflorp.page')] = undefined;
    const { server } = this;
    const headers = async () => {
      await new Promise((resolve) => setImmediate(resolve));
      if (this.switchesIn && !--this.switchesIn) this.switchUser();
      return { authorization: this.user };
    };
    const configuration = {
      retry: 0,
      entities: { board: {}, note: { parent: 'board' } },
      request: { fetch: server.fetchFor(tab), headers },
      plugins: [
        persist({
          user: () => (tab.isDead ? null : this.user),
          onError: (error) => tab.isDead || console.error(error),
        }),
        outbox({
          entities: ['board', 'note'],
          idempotencyHeader: server.character.hasKeys ? 'Idempotency-Key' : undefined,
        }),
      ],
    };
    function Notes({ id }) {
      useEntityList('notes', { parentId: id, load: true });
      return null;
    }
    function App() {
      const boards = useEntityList('boards', { load: true });
      Object.assign(tab, { client: useClient(), waiting: useOutbox() });
      return boards.ids.map((id, index) => <Notes key={boards.keys[index]} id={id} />);
    }
    const root = createRoot(document.createElement('div'));
    flushSync(() =>
      root.render(
        <Container configuration={configuration}>
          <App />
        </Container>,
      ),
    );
    this.tabs.push(
      Object.assign(tab, { root, session: JSON.parse(sessionStorage.getItem('reflorp:tab')).id }),
    );
    // The clock must not jump while the database opens, which has a time limit.
    while (!tab.isConnected) await new Promise((resolve) => setImmediate(resolve));
    return tab;
  }

  kill(tab) {
    tab.isDead = true;
    for (const transaction of tab.transactions) {
      try {
        transaction.abort();
      } catch {
        // It was committing.
      }
    }
    this.tabs = this.tabs.filter((each) => each !== tab);
    tab.root.unmount();
    // An action lets the plugin notice that its user is gone, and stop.
    tab.client.evict('board', { id: 0 });
  }

  /** Lets the tabs hear some of the messages, in order. */
  hear(count = Infinity) {
    for (const [channel, data] of this.messages.splice(0, count))
      if (!channel.tab.isDead) channel.onmessage?.({ data });
  }
}

/** Makes a connection die with its tab. */
function mortal(request, tab) {
  request.addEventListener('success', () => {
    const database = request.result;
    tab.isConnected = true;
    database.transaction = (...args) => {
      if (tab.isDead) throw Object.assign(new Error('The tab is dead.'), { isFinal: true });
      const transaction = IDBDatabase.prototype.transaction.apply(database, args);
      // Without this, the plugin would take the abort for a passing fault, and open the database again.
      Object.defineProperty(transaction, 'error', {
        get: () => (tab.isDead ? Object.assign(new Error(), { isFinal: true }) : null),
        set: () => undefined,
      });
      tab.transactions.add(transaction);
      transaction.addEventListener('complete', () => tab.transactions.delete(transaction));
      return transaction;
    };
  });
  return request;
}
