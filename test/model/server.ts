// A server of notes, with a character.
import { FIELDS, answerWrite, normalise, present, read, valueFor } from './character';
import { Network } from './network';

export const PAGE_SIZE = 3;

export class ModelServer extends Network {
  notes = [];
  /** What each field has held, oldest first, by `id.field`. */
  history = new Map<string, { value: unknown; version: number; isTheirs: boolean }[]>();
  /** The values that it has taken from this user, as they were sent. */
  accepted = new Set();
  /** Another user's values that this user's writes have replaced. */
  overwritten = [];
  #nextId = 1;

  constructor(
    count: number,
    readonly newestFirst: boolean,
    readonly character,
  ) {
    super();
    for (let index = 0; index < count; index++) this.insert({});
  }

  insert({ c = null }) {
    const id = this.#nextId++;
    const note = { id, c, v: 0, style: {} };
    this.notes[this.newestFirst ? 'unshift' : 'push'](note);
    this.accepted.add(c);
    const start = { a: 0, b: '', n: id % 2 ? null : 0, body: 0, 'style.x': 0, 'style.y': 0 };
    for (const field of FIELDS)
      this.#store(
        note,
        field,
        field in start ? start[field] : normalise(this.character, field, valueFor(field, id + 1e4)),
        false,
      );
    return note;
  }

  #store(note, field, value, isTheirs) {
    const key = `${note.id}.${field}`;
    this.history.set(key, [...(this.history.get(key) ?? []), { value, version: note.v, isTheirs }]);
    if (field.startsWith('style.')) note.style[field.slice(-1)] = value;
    else note[field] = value;
  }

  changeAsOther(note, field, value) {
    note.v++;
    this.#store(note, field, normalise(this.character, field, value), true);
  }

  /** As real servers do, it replaces a nested object whole, and counts only a save that changes something. */
  #update(note, sent) {
    const version = note.v + 1;
    for (const field of FIELDS) {
      if (!(field.split('.')[0] in sent) || field === this.character.ignores) continue;
      const value = normalise(this.character, field, read(sent, field));
      const former = this.history.get(`${note.id}.${field}`).at(-1);
      this.accepted.add(read(sent, field));
      if (value === former.value) continue;
      note.v = version;
      if (former.isTheirs) this.overwritten.push({ id: note.id, field, value: former.value });
      this.#store(note, field, value, false);
    }
  }

  has(id) {
    return this.notes.some((note) => note.id === id);
  }

  remove(note) {
    this.notes = this.notes.filter((other) => other !== note);
  }

  answer({ url, method, sent }) {
    const id = url.pathname.split('/')[2];
    const { character } = this;
    if (method === 'POST') return answerWrite(character, this.insert(sent));
    if (!id) {
      const page = Number(url.searchParams.get('page') ?? 1);
      const next = page * PAGE_SIZE < this.notes.length ? `?page=${page + 1}` : null;
      const rows = this.notes.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
      return [200, { data: rows.map((row) => present(character, row, 'row')), next }];
    }
    const note = this.notes.find((each) => `${each.id}` === id);
    if (!note) return [404, {}];
    if (method === 'DELETE') this.remove(note);
    if (method !== 'PATCH') return [200, present(character, note, 'load')];
    if (character.locks && sent.v !== note.v) return [409, {}];
    const before = structuredClone(note);
    this.#update(note, sent);
    return answerWrite(character, note, before);
  }
}
