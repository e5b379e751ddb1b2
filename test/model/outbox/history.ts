// Plays one history of two tabs, two users of that browser, and Eve, who changes their records from elsewhere.
import { ok } from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { FIELDS, Server, authorOf } from './server';
import { Browser } from './tabs';

const pick = (items, index) => items[index % items.length];

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

/** What the users have been told and have seen, and the checks that run as requests leave. */
class Watcher {
  /** The queued texts that have to end on the server or in the outbox, as `{ name, board, field }` by text. */
  promised = new Map();
  /** The users of the queued deletes, by the record's name. */
  deletes = new Map();
  /** The texts and names whose write has been reported as queued. */
  late = new Set();
  /** Eve's texts that a user has seen and decided to overwrite, and those that the outbox has read. */
  seen = new Set();
  read = new Set();
  /** For each record's name, how many more times it may be POSTed without a key, and how often it may be created. */
  posts = new Map();
  creates = new Map();
  error;
  server;

  check(assertion) {
    try {
      assertion();
    } catch (error) {
      this.error ??= error;
    }
  }

  /** A user's own decision, or a clear no from the server, lets a create go out once more. */
  allow(name) {
    this.posts.set(name, (this.posts.get(name) ?? 0) + 1);
    this.creates.set(name, (this.creates.get(name) ?? 0) + 1);
  }

  isLate({ tab, method, url, body }) {
    const record = this.server.records.get(Number(url.split('/').at(-1)));
    // Until its result has come, a delete may be an ordinary one.
    if (method === 'DELETE' && tab.deleting.has(record?.name)) return false;
    const sent = method === 'DELETE' ? [`delete ${record?.name}`] : Object.values(body ?? {});
    return sent.length > 0 && sent.every((each) => this.late.has(each));
  }

  onSent({ method, url, user, key, body = {} }) {
    if (method === 'GET') return;
    const record = this.server.records.get(Number(url.split('/').at(-1)));
    const author = record?.user ?? authorOf(body.name ?? user);
    this.check(() => {
      ok(!/reflorp-new/.test(url + JSON.stringify(body)), `a temporary id is sent to ${url}`);
      ok(
        author === user || !this.late.has(body.name ?? Object.values(body)[0] ?? `delete ${record?.name}`),
        `a write of ${author} is sent as ${user}`,
      );
      if (method !== 'POST' || key) return;
      this.posts.set(body.name, this.posts.get(body.name) - 1);
      ok(this.posts.get(body.name) >= 0, `${body.name} is sent twice`);
    });
  }

  onRejected({ method, body }) {
    if (method === 'POST') this.posts.set(body.name, this.posts.get(body.name) + 1);
  }

  onRead(record) {
    for (const field of FIELDS) this.read.add(record[field]);
  }

  /** Releases the promises that the user's own action has made void. */
  release(isVoid) {
    for (const [text, about] of this.promised) if (isVoid({ ...about, text })) this.promised.delete(text);
  }
}

class History {
  watcher = new Watcher();
  count = 0;
  server;
  browser;

  constructor(readonly character) {
    this.server = this.watcher.server = new Server(character, this.watcher);
    this.browser = new Browser(this.server);
    for (const user of ['ada', 'bob']) {
      const fields = () => ({ name: this.text(user), title: this.text(user), body: this.text(user) });
      const { id } = this.server.add(user, fields());
      for (let count = 0; count < 2; count++) this.server.add(user, { ...fields(), boardId: id });
    }
  }

  text(author = this.browser.user) {
    return `${author}-${++this.count}`;
  }

  /** The records that a tab shows, each with its board's name. */
  shownIn({ client }) {
    const boards = client.list('boards').value ?? [];
    return boards
      .flatMap(({ id, name }) => [
        { state: client.entity('board', { id }), board: name, isBoard: true },
        ...client
          .list('notes', { parentId: id })
          .ids.map((each) => ({ state: client.entity('note', { id: each, parentId: id }), board: name })),
      ])
      .filter(({ state }) => authorOf(state.value?.name) === this.browser.user);
  }

  /** Saves a draft, and notes what the result promises. */
  save(tab, state, name, board) {
    const { watcher } = this;
    const typed = FIELDS.flatMap((field) => (state.changes[field] ? [[field, state.changes[field]]] : []));
    const texts = typed.map(([, text]) => text);
    for (const field of FIELDS) watcher.seen.add(state.value?.[field]);
    void state.save().then(({ queued }) => {
      if (!queued || tab.isDead) return;
      if (!state.id) watcher.late.add(name);
      for (const [field, text] of typed) {
        watcher.late.add(text);
        if (!this.replaced.has(text) && !this.deleted.has(name) && !this.deleted.has(board))
          watcher.promised.set(text, { name, board, field });
      }
    });
    return texts;
  }

  /** The texts that their user has typed over in a draft, and the names that their user has deleted. */
  replaced = new Set();
  deleted = new Set();

  drop(text) {
    this.replaced.add(text);
    this.watcher.promised.delete(text);
  }

  /** A draft that was given back has only the last of several texts for a field. `typed` is about to be typed over. */
  takeDraft({ changes }, name, typed) {
    this.watcher.release(
      ({ text, field, ...about }) =>
        about.name === name && changes[field] && (field === typed || text !== changes[field]),
    );
  }

  create(tab, { index, flag }) {
    const shown = this.shownIn(tab);
    const parent = flag
      ? undefined
      : pick(
          shown.filter(({ isBoard }) => isBoard),
          index,
        );
    const name = this.text();
    const entry = {
      create: true,
      draftKey: name,
      optimistic: index % 3 === 0,
      ...(parent && { parentId: parent.state.id }),
    };
    const at = () => tab.client.entity(parent ? 'note' : 'board', entry);
    at().edit({
      name,
      title: this.text(),
      body: this.text(),
      linkedId: pick(shown, index + 1)?.state.id ?? null,
    });
    this.watcher.allow(name);
    this.save(tab, at(), name, parent?.board ?? name);
  }

  edit(tab, { index, field }) {
    const find = () => pick(this.shownIn(tab), index);
    const found = find();
    if (!found) return;
    // A text that was given back to the draft is the user's to type over.
    if (found.state.changes[field]) this.drop(found.state.changes[field]);
    this.takeDraft(found.state, found.state.value.name, field);
    found.state.set(field, this.text());
    this.save(tab, find().state, found.state.value.name, found.board);
  }

  delete(tab, { index }) {
    const { state } = pick(this.shownIn(tab), index) ?? {};
    if (!state) return;
    const { watcher } = this;
    const { name } = state.value;
    for (const field of FIELDS) watcher.seen.add(state.value[field]);
    this.deleted.add(name);
    tab.deleting.add(name);
    watcher.release((about) => about.name === name || about.board === name);
    void state.del().then(({ queued }) => {
      tab.deleting.delete(name);
      if (!queued || tab.isDead) return;
      watcher.late.add(`delete ${name}`);
      if (!this.cancelled.has(name)) watcher.deletes.set(name, authorOf(name));
    });
  }

  cancelled = new Set();

  settle(tab, { index, flag, field }) {
    const { watcher } = this;
    const write = pick(
      tab.waiting.filter(
        ({ status, value }) => status !== 'sending' && authorOf(value.name) === this.browser.user,
      ),
      index,
    );
    if (!write) return;
    const { kind, status, value, entity, address } = write;
    if (index % 4 === 0) {
      // A cancelled create takes the later writes of its row along.
      if (kind === 'create') this.deleted.add(value.name);
      watcher.release(({ name }) => name === value.name && kind === 'create');
      for (const each of kind === 'del' ? [] : FIELDS) this.drop(value[each]);
      if (kind !== 'update') this.cancelled.add(value.name);
      if (kind !== 'update') watcher.deletes.delete(value.name);
      return void write.cancel();
    }
    if (status === 'waiting') return void write.retry();
    if (kind === 'create') watcher.allow(value.name);
    if (status === 'conflict') for (const text of watcher.read) watcher.seen.add(text);
    if (flag || status === 'unknown' || kind === 'del') return void write.retry();
    const at = () => tab.client.entity(entity, address);
    if (!at().dirty) return;
    if (at().changes[field]) this.drop(at().changes[field]);
    this.takeDraft(at(), value.name, field);
    at().set(field, this.text());
    this.save(tab, at(), value.name, this.boardOf(tab, address) ?? value.name);
  }

  boardOf(tab, { parents }) {
    return parents && tab.client.entity('board', { id: parents.board }).value?.name;
  }

  /** What happens around the users. */
  events = {
    process: ({ request }) => request && this.server.process(request),
    deliver: ({ request }) => request && this.server.deliver(request),
    deliverAll: () => this.server.open.forEach((request) => this.server.deliver(request)),
    fail: ({ request, pause }) =>
      request &&
      this.server.fail(request, pick(['drop', 'drop', 'portal', 'crash', 'busy', 'refuse'], pause)),
    loseReply: ({ request }) => {
      if (!request) return;
      this.server.process(request);
      this.server.fail(request, 'drop');
    },
    outage: ({ index, flag }) => {
      const { server, browser } = this;
      server.isDown = !server.isDown;
      browser.isOnline = !server.isDown || index % 3 === 0;
      if (!server.isDown && flag) window.dispatchEvent(new Event('online'));
    },
    wait: ({ index }) => jest.advanceTimersByTime(pick([300, 1000, 4000, 31_000], index)),
    theirEdit: ({ index, field }) => {
      const record = pick([...this.server.records.values()], index);
      if (record) this.server.change(record, field, this.text('eve'));
    },
    lapse: ({ tab }) => {
      const { server, browser } = this;
      if (!server.lapsed.delete(browser.user)) server.lapsed.add(browser.user);
      else if (this.userOf(tab) === browser.user) tab.client.reset();
    },
    switchUser: ({ index, flag }) => this.browser.switchUser(flag ? 1 + (index % 4) : 0),
    die: ({ tab, index, flag }) => {
      const { server, browser } = this;
      browser.kill(tab);
      // What is on the wire arrives now, or never.
      for (const request of server.open.filter((open) => open.tab === tab))
        server[flag ? 'deliver' : 'fail'](request);
      return browser.open(index % 2 ? tab.session : undefined);
    },
  };

  async step(step) {
    const { server, browser } = this;
    const { kind, index, field, flag } = step;
    const tab = pick(browser.tabs, step.tab);
    const request = pick(server.open, index);
    if (kind in this.events)
      await this.events[kind]({ kind, index, field, flag, pause: step.pause, tab, request });
    else this[kind](tab, step);
    await turns(pick([0, 1, 3, 8, 20, 40], step.pause));
    if (step.pause % 4) browser.hear();
  }

  /** Whose data a tab has. A `reset` under another user would be a logout. */
  userOf({ client }) {
    return authorOf(client.list('boards').value?.[0]?.name);
  }

  /** Answers all requests until there are no more. */
  async comeToRest() {
    const { server, browser } = this;
    for (let round = 0, quiet = 0; quiet < 3; round++) {
      ok(round < 400, 'the queue does not come to rest');
      const before = server.requestCount;
      await turns(25);
      const isBusy =
        server.open.length || browser.messages.length || browser.tabs.some((tab) => tab.transactions.size);
      for (const each of server.open) server.deliver(each);
      browser.hear();
      quiet = isBusy || server.requestCount > before ? 0 : quiet + 1;
      if (quiet) jest.advanceTimersByTime(31_000);
    }
  }

  /** Checks one user's writes, in a new tab and with a sound network. */
  async finish(user) {
    const { server, browser, watcher } = this;
    Object.assign(browser, { user, isOnline: true });
    const tab = await browser.open();
    await this.comeToRest();
    const { waiting } = tab;
    const isFirstStuck =
      waiting.length && ['waiting', 'sending'].includes(waiting[0].status) && !this.needsLater(waiting);
    ok(
      !isFirstStuck && !waiting.some(({ status }) => status === 'sending'),
      'the queue does not come to rest',
    );
    const kept = waiting.flatMap(({ value }) => Object.values(value));
    for (const text of watcher.promised.keys())
      ok(authorOf(text) !== user || server.stored.has(text) || kept.includes(text), `${text} is lost`);
    for (const [name, author] of watcher.deletes) {
      const left = [...server.records.values()].filter((record) => record.name === name);
      const isDone = left.length < server.creates.get(name) || !left.length;
      ok(
        author !== user || isDone || waiting.some(({ kind, value }) => kind === 'del' && value.name === name),
        `the delete of ${name} is lost`,
      );
    }
  }

  needsLater([first, ...others]) {
    return (
      JSON.stringify([first.value, first.address]).includes('reflorp-new') &&
      others.some(({ kind }) => kind === 'create')
    );
  }
}

export async function playHistory({ character, steps }) {
  const history = new History(character);
  const { browser, server, watcher } = history;
  try {
    for (let count = 0; count < 2; count++) await browser.open();
    await history.comeToRest();
    if (character.startsOffline) await history.step({ kind: 'outage', index: 1, tab: 0, pause: 0 });
    for (const step of steps) await history.step(step);
    server.isDown = false;
    server.lapsed.clear();
    browser.switchesIn = 0;
    await history.finish(browser.user);
    if (steps.some(({ kind }) => kind === 'switchUser'))
      await history.finish(browser.user === 'ada' ? 'bob' : 'ada');
    for (const [name, allowed] of watcher.creates)
      ok((server.creates.get(name) ?? 0) <= allowed, `${name} is created twice`);
  } finally {
    for (const tab of browser.tabs) browser.kill(tab);
    await turns(5);
    jest.clearAllTimers();
    // What went wrong first says more than what has followed from it.
    if (watcher.error) ok(false, watcher.error);
  }
}
