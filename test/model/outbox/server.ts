// The backend of the outbox's model, with the network to it. It notes whatever the invariants need to know.
import { ok } from 'node:assert/strict';

export const FIELDS = ['title', 'body'];

/** Each typed text is unique, and starts with its author's name. */
export const authorOf = (text) => `${text}`.split('-')[0];

const json = (body, status = 200, headers?) => new Response(JSON.stringify(body), { status, headers });

export class Server {
  /** By id. A board has no `boardId`. */
  records = new Map();
  /** Every text that a record has ever had. */
  stored = new Set();
  /** For each record's name, how often it was created. */
  creates = new Map();
  lastId = 0;
  clock = 0;
  /** The users whose login has lapsed. */
  lapsed = new Set();
  isDown = false;
  /** The requests that have no reply yet. */
  open = [];
  requestCount = 0;
  #changedAt = new Map();
  #replies = new Map();

  constructor(
    readonly character: { hasKeys: boolean; isTerse: boolean },
    readonly watcher,
  ) {}

  add(user, fields) {
    const record = { id: ++this.lastId, user, ...fields };
    this.records.set(record.id, record);
    this.creates.set(record.name, (this.creates.get(record.name) ?? 0) + 1);
    for (const value of Object.values(fields)) this.stored.add(value);
    return record;
  }

  change(record, field, text) {
    record[field] = text;
    this.stored.add(text);
    this.#changedAt.set(text, ++this.clock);
  }

  /** The `fetch` of a tab. */
  fetchFor(tab) {
    return (url, { method, headers, body, signal }) =>
      new Promise((resolve, reject) => {
        if (tab.isDead) return;
        const key = headers['idempotency-key'];
        const request = {
          tab,
          url,
          method,
          user: headers.authorization,
          key,
          body: body && JSON.parse(body),
        };
        this.requestCount++;
        this.watcher.onSent(request);
        const drop = () => reject(new TypeError('Failed to fetch'));
        if (this.isDown) return drop();
        const pending = { ...request, resolve, drop, isLate: this.watcher.isLate(request) };
        this.open.push(pending);
        signal.addEventListener('abort', () => this.#close(pending));
      });
  }

  #close(request) {
    this.open = this.open.filter((each) => each !== request);
  }

  /** Lets a request reach the server. Its reply stays on the way. */
  process(request) {
    request.reply ??= this.#handle(request);
  }

  deliver(request) {
    this.process(request);
    this.#close(request);
    if (!request.tab.isDead) request.resolve(request.reply);
  }

  /** Ends a request badly, whether or not it has reached the server. */
  fail(request, how) {
    const wasProcessed = request.reply !== undefined;
    this.#close(request);
    if (request.tab.isDead) return;
    if (how === 'drop') return request.drop();
    if (how === 'portal') return request.resolve(new Response('<html>Hotel</html>'));
    if (how === 'crash' || wasProcessed) return request.resolve(json({}, 502));
    this.watcher.onRejected(request);
    request.resolve(
      how === 'busy' ? json({}, 429, { 'retry-after': '3' }) : json({ errors: { title: ['is taken'] } }, 422),
    );
  }

  #handle(request) {
    const { url, method, user, key, body } = request;
    const reject = (status) => (this.watcher.onRejected(request), json({}, status));
    if (this.lapsed.has(user)) return reject(401);
    const [, , boardId, notes, noteId] = url.replace(/\?.*/, '').split('/');
    const id = notes ? noteId : boardId;
    const isOwn = (each) => each?.user === user;
    if (notes && !isOwn(this.records.get(Number(boardId)))) return reject(404);
    const parent = notes ? { boardId: Number(boardId) } : {};
    if (!id && method === 'GET') {
      const rows = [...this.records.values()].filter(
        (each) => isOwn(each) && each.boardId === parent.boardId,
      );
      return json({ data: rows, total: rows.length });
    }
    if (!id) {
      const record =
        (this.character.hasKeys && this.#replies.get(key)) || this.add(user, { ...body, ...parent });
      this.#replies.set(key, record);
      return json(record, 201);
    }
    const record = this.records.get(Number(id));
    if (!isOwn(record)) return reject(404);
    if (method === 'GET') {
      request.tab.readAt.set(record.id, ++this.clock);
      this.watcher.onRead(record);
      return json(record);
    }
    for (const field of method === 'DELETE' ? FIELDS : Object.keys(body))
      this.#checkSeen(request, record, field);
    for (const [field, text] of Object.entries(body ?? {})) this.change(record, field, text);
    if (method === 'DELETE')
      for (const each of this.records.values())
        if (each === record || each.boardId === record.id) this.records.delete(each.id);
    return method === 'DELETE' || this.character.isTerse ? new Response(null, { status: 204 }) : json(record);
  }

  #checkSeen(request, record, field) {
    const theirs = record[field];
    const isSinceRead = this.#changedAt.get(theirs) > request.tab.readAt.get(record.id);
    if (!request.isLate || authorOf(theirs) !== 'eve' || isSinceRead) return;
    this.watcher.check(() => ok(this.watcher.seen.has(theirs), `${theirs} is overwritten unseen`));
  }
}
