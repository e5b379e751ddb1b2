// What the users have been told and have seen, and the checks that run while a history is played.
import { hasLogins } from './character';
import { RETRY_AFTER } from './network';
import { USERS, authorOf, textOf, textsByField, textsIn } from './texts';

const add = (counts, name, amount) => counts.set(name, (counts.get(name) ?? 0) + amount);

const nameOf = ({ method, url, body }) => `${method} ${url} ${JSON.stringify(body)}`;

export class Watcher {
  /** The queued texts that have to end on the server or in the outbox, as `{ name, board, field }` by text. */
  promised = new Map();
  /** The names of the records whose delete is queued. */
  deletes = new Set();
  /** By a record's name, the last save of its `done`, as `{ value, isQueued }`. */
  switches = new Map();
  /** The texts and names whose write has been reported as queued. */
  late = new Set();
  /** For each typed text: its `tab`, the texts that it may go `over`, and those that had `arrived` at its save. */
  typed = new Map();
  /** What a user has seen of a record when deleting it, and what the outbox has read. */
  seen = new Set();
  read = new Set();
  /** For each record's name, how many more times it may be POSTed without a key, and how often it may be created. */
  posts = new Map();
  creates = new Map();
  /** The texts that have left in a request, and the latest create that has. */
  sent = new Set();
  lastCreate;
  /** The names of the creates whose first try has got its reply. Only then is a default sure to be nobody's change. */
  answered = new Set();
  /** When each queued write that has got a 429 may go out again. */
  waits = new Map();
  /** The texts that their user has saved by hand while the cookie was another user's. Nothing can stop that. */
  #givenAway = new Set();
  /** The first broken promise. */
  error;
  server;

  constructor(readonly character) {}

  /** It does not throw, since the product would catch that. */
  check(isKept, message) {
    if (!isKept) this.error ??= message;
  }

  /** A user's own decision lets a create go out once more. With a key, only another body may make another record. */
  allow(name, isNewBody) {
    add(this.posts, name, 1);
    if (isNewBody || !this.character.hasKeys) add(this.creates, name, 1);
  }

  /** Releases the promises that the user's own action has made void. */
  release(isVoid) {
    for (const [text, about] of this.promised) if (isVoid({ ...about, text })) this.promised.delete(text);
  }

  /** A logout erases all of a user's waiting writes. */
  releaseUser(user) {
    for (const promises of [this.promised, this.deletes, this.switches])
      for (const key of promises.keys()) if (authorOf(key) === user) promises.delete(key);
  }

  #isLate({ tab, method, body }, record) {
    // Until its result has come, a delete may be an ordinary one.
    if (method === 'DELETE')
      return !tab.deleting.has(record?.name) && this.late.has(`delete ${record?.name}`);
    const texts = textsIn(body);
    return texts.length > 0 && texts.every((text) => this.late.has(text) && !tab.saving.has(text));
  }

  onSent(request) {
    const { method, url, user, key, body } = request;
    if (method === 'GET') return;
    const record = this.server.recordAt(url);
    const texts = textsIn(body);
    request.isLate = this.#isLate(request, record);
    request.isFirstCreate = method === 'POST' && !this.sent.has(body.name);
    for (const text of texts) this.sent.add(text);
    this.check(!/reflorp-new/.test(url + JSON.stringify(body)), `a temporary id is sent to ${url}`);

    const author = authorOf(texts[0] ?? record?.name ?? user);
    if (user && author !== user) {
      const by = url.startsWith('/memos') ? 'an autosave' : request.isLate && 'a queued write';
      this.check(!by, `${by} of ${author} is sent as ${user}`);
      for (const text of texts) this.#givenAway.add(text);
    }
    const isEarly = request.isLate && performance.now() < this.waits.get(nameOf(request));
    this.check(!isEarly, `${method} ${url} does not wait for Retry-After`);

    if (method !== 'POST') return;
    this.lastCreate = request;
    if (key) return;
    add(this.posts, body.name, -1);
    this.check(this.posts.get(body.name) >= 0, `${body.name} is sent twice`);
  }

  /** A create that was turned away may go out again. */
  onRejected({ method, body }) {
    if (method === 'POST') add(this.posts, body.name, 1);
  }

  /** The server's own no ends a key, so the next try has another. */
  onRefused(request) {
    this.onRejected(request);
    if (request.key) add(this.creates, request.body.name, 1);
  }

  onReply(request) {
    const { status } = request.reply;
    if (status === 201 && request.isFirstCreate) this.answered.add(request.body.name);
    // A full disk cannot pass the time on to the other tabs.
    if (status === 429 && request.isLate && !this.character.fullDisk)
      this.waits.set(nameOf(request), performance.now() + RETRY_AFTER);
  }

  /** A tab may die or lose its user before it has stored a reply, and a jump of the clock voids what it has stored. */
  onInterruption() {
    this.waits.clear();
    this.answered.clear();
  }

  /** After a lost reply, a default that is not empty cannot be told from someone else's change. */
  mayDoubtDefault(name, field) {
    return this.character.defaults && field !== 'tags' && this.creates.has(name) && !this.answered.has(name);
  }

  onRead(record) {
    for (const [, text] of textsByField(record)) this.read.add(text);
  }

  #mayGoOver(mine, theirs, passed = new Set()) {
    if (mine === theirs) return true;
    if (passed.has(mine)) return false;
    passed.add(mine);
    return [...(this.typed.get(mine)?.over ?? [])].some((text) => this.#mayGoOver(text, theirs, passed));
  }

  /** Without a lock, a write can respect only what its tab has heard of, or what the outbox has read for it. */
  onOverwrite({ method, body, isLate }, record, field, isSinceRead) {
    const theirs = textOf(record[field]);
    const isEves = authorOf(theirs) === 'eve';
    const wasRead = isLate && !isSinceRead;
    if (method === 'DELETE') {
      const isSeen = this.seen.has(theirs) || this.seen.has(`no ${field} of ${record.name}`);
      return this.check(!wasRead || !isEves || isSeen, `${theirs} is deleted unseen`);
    }
    const mine = textOf(body[field]);
    const { tab, arrived } = this.typed.get(mine);
    const isOthers = isEves || (this.typed.has(theirs) && this.typed.get(theirs).tab !== tab);
    if (isOthers && (wasRead || arrived.has(theirs)))
      this.check(this.#mayGoOver(mine, theirs), `${theirs} is overwritten unseen by ${mine}`);
  }

  /** Nothing that is stored under a user's id, or shown on a page that has only known that user, is the other's. */
  onKept(user, value, where) {
    const other = textsIn(value).find((text) => authorOf(text) !== user && !this.#givenAway.has(text));
    this.check(!other, `${other} is ${where} of ${user}`);
  }

  onStored(key, value) {
    if (!hasLogins(this.character)) return;
    const user = USERS.find((each) => `${key}`.includes(`"${each}"`));
    if (user) this.onKept(user, value, 'on the disk');
  }

  /** A write is a conflict only if what it names has really changed. */
  onListed({ status, kind, address, failure, entity }) {
    if (status !== 'conflict' || entity === 'memo' || !this.server.records.has(address.id)) return;
    const { name } = this.server.records.get(address.id);
    const changed = this.server.changedFields(address.id);
    const doubted = ['body', 'done'].filter((field) => this.mayDoubtDefault(name, field));
    const isNamed = (field) => failure.message.includes(`"${field}"`);
    const isReal = kind === 'del' ? changed.length > 0 : [...changed, ...doubted].some(isNamed);
    this.check(isReal, `nobody has changed record ${address.id}, but: ${failure.message}`);
  }
}
