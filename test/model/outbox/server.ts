// The backend of the outbox's model. It tells the watcher what it reads and overwrites.
import { FIELDS, textOf, textsByField } from './texts';

export const json = (body, status = 200, headers?) => new Response(JSON.stringify(body), { status, headers });

export const DEFAULTS = { body: 'blank', tags: [] };

export class Server {
  /** By id. A board has no `boardId`. */
  records = new Map();
  /** Every text that a record has ever had. */
  stored = new Set();
  /** For each record's name, how often a user has created it. */
  creates = new Map();
  /** The users whose login has lapsed. */
  lapsed = new Set();
  /** What reads are answered from while the replica lags, as `{ records, clock }`. */
  replica;
  #lastId = 0;
  #clock = 0;
  /** By id, when each field was last changed. */
  #changedAt = new Map();
  #replies = new Map();
  #memos = new Map();

  constructor(
    readonly character,
    readonly watcher,
  ) {}

  add(user, fields) {
    const record = {
      id: ++this.#lastId,
      user,
      done: false,
      ...(this.character.defaults && DEFAULTS),
      ...fields,
    };
    this.records.set(record.id, record);
    this.#changedAt.set(record.id, {});
    if (!record.isTwin) this.creates.set(record.name, (this.creates.get(record.name) ?? 0) + 1);
    for (const [, text] of textsByField(fields)) this.stored.add(text);
    return record;
  }

  change(record, field, value) {
    record[field] = value;
    this.stored.add(textOf(value));
    this.#changedAt.get(record.id)[field] = ++this.#clock;
  }

  /** The fields of a record that have changed since its create. */
  changedFields(id) {
    return Object.keys(this.#changedAt.get(id));
  }

  /** The users' records with a name. A create that was sent again may have made several. */
  named(name) {
    return [...this.records.values()].filter((record) => record.name === name && !record.isTwin);
  }

  recordAt(url) {
    return url.startsWith('/boards') ? this.records.get(Number(url.split('/').at(-1))) : undefined;
  }

  /** Stops the replica at the present state. */
  lag() {
    const records = new Map([...this.records].map(([id, record]) => [id, { ...record }]));
    this.replica = { records, clock: this.#clock };
  }

  answer(request) {
    const { url, method, user, body } = request;
    const reject = (status) => (this.watcher.onRejected(request), json({}, status));
    if (!user || this.lapsed.has(user)) return reject(401);
    if (url.startsWith('/memos')) {
      this.#memos.set(user, { id: 1, text: '', ...this.#memos.get(user), ...body });
      return json(this.#memos.get(user));
    }
    const { records, clock } = (method === 'GET' && this.replica) || {
      records: this.records,
      clock: this.#clock,
    };
    const [, , boardId, notes, noteId] = url.replace(/\?.*/, '').split('/');
    const id = notes ? noteId : boardId;
    const isOwn = (each) => each?.user === user;
    if (notes && !isOwn(records.get(Number(boardId)))) return reject(404);
    const parent = notes ? { boardId: Number(boardId) } : {};
    if (!id && method === 'GET')
      return this.#list(
        [...records.values()].filter((each) => isOwn(each) && each.boardId === parent.boardId),
      );
    if (!id) return this.#create(request, parent);
    const record = records.get(Number(id));
    if (!isOwn(record)) return reject(404);
    if (method !== 'GET') return this.#write(request, record);
    request.tab.readAt.set(record.id, clock);
    this.watcher.onRead(record);
    return json(record);
  }

  #list(records) {
    const short = ({ id, boardId, name, title, done }) => ({ id, boardId, name, title, done });
    return json({ data: this.character.shortRows ? records.map(short) : records, total: records.length });
  }

  #create({ user, key, body }, parent) {
    const record = (key && this.#replies.get(key)) || this.add(user, { ...body, ...parent });
    this.#replies.set(key, record);
    return json(record, 201);
  }

  #write(request, record) {
    const { method, body, tab } = request;
    for (const field of FIELDS.filter((each) => method === 'DELETE' || each in body)) {
      const isSinceRead = this.#changedAt.get(record.id)[field] > tab.readAt.get(record.id);
      this.watcher.onOverwrite(request, record, field, isSinceRead);
    }
    for (const [field, value] of Object.entries(body ?? {})) this.change(record, field, value);
    if (method === 'DELETE')
      for (const each of this.records.values())
        if (each === record || each.boardId === record.id) this.records.delete(each.id);
    return method === 'DELETE' || this.character.isTerse ? new Response(null, { status: 204 }) : json(record);
  }
}
