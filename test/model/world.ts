// The user, the other user and the network of one history, and what each of them has done.
import { createClient } from 'reflorp';
import {
  FIELDS,
  MAX_A,
  REWRITTEN,
  normalise,
  plain,
  present,
  read,
  respell,
  spelt,
  valueFor,
} from './character';
import type { ModelServer } from './server';

const pick = (items, index) => items[index % items.length];
const CLICK = { type: 'click', preventDefault() {} };

export class World {
  token = 0;
  /** The last value typed into each field of each draft. */
  typed = new Map();
  /** The create draft behind each optimistic row. */
  origins = new Map();
  confirmed = [];
  deleted = new Set();
  /** Whether the server's pages have shifted in a way that the client cannot know of. */
  disturbed = false;
  /** The notes that have changed in a way that the client cannot know of. */
  unheard = new Set();
  /** As `id.field=value`: what has been on screen, and what of that the user has saved over knowingly. */
  shown = new Set();
  waived = new Set();
  /** As `field=value`: what the user has typed again in another spelling, and so may show after a newer value. */
  respelt = new Set();
  /** The notes of which a single load has shown `n`. */
  shownAlone = new Set();

  constructor(
    readonly server: ModelServer,
    options,
  ) {
    const configuration = {
      entities: { note: {} },
      retry: 0,
      gcTime: Infinity,
      lock: server.character.locks && { field: 'v' },
      request: { fetch: server.fetch },
      ...options,
    };
    this.client = createClient({ configuration });
  }

  get list() {
    return this.client.list('notes');
  }

  note(entry) {
    return this.client.entity('note', entry);
  }

  newValue(field, isOdd) {
    const token = ++this.token;
    if (REWRITTEN.includes(field)) return valueFor(field, token);
    if (field === 'b') return ` T${token} `;
    if (isOdd && field === 'a') return MAX_A + token;
    return isOdd && field === 'n' ? null : token;
  }

  type(entry, field, isOdd = false) {
    const state = this.note(entry);
    if (!entry.create && read(state.value, field) === undefined) {
      // Without a former value, an ignored edit cannot be told from one that the server has rewritten.
      if (field === this.server.character.ignores) return;
      // The user means to replace whatever this version has there.
      for (const { value, version } of this.server.history.get(`${state.id}.${field}`) ?? [])
        if (version <= state.value?.v) this.waived.add(`${state.id}.${field}=${value}`);
    }
    const value = this.newValue(field, isOdd);
    // A respelt value says nothing new, so there is nothing in it to lose.
    const isRespelt = isOdd && REWRITTEN.includes(field) && state.value?.[field] !== undefined;
    const typed = isRespelt ? respell(field, state.value[field]) : spelt(field, value);
    if (isRespelt) this.respelt.add(`${field}=${plain(field, typed)}`);
    state.set(field, typed);
    for (const [key, former] of this.typed) {
      if (former.field === field && !entry.create && this.note(former.entry).id === state.id)
        this.typed.delete(key);
    }
    if (value !== null && !isRespelt) this.typed.set(value, { entry, field });
  }

  save(entry, isByUser = false) {
    const { id } = this.note(entry);
    for (const each of this.shown) if (each.startsWith(`${id}.`)) this.waived.add(each);
    this.note(entry).save(isByUser ? CLICK : undefined);
  }

  /** Deleting a note gives up what was typed into it. */
  giveUp(id) {
    for (const [key, { entry }] of this.typed) {
      if (this.note(entry).id === this.note({ id }).id) this.typed.delete(key);
    }
  }

  deliver(request, fate?) {
    const { character } = this.server;
    this.server.deliver(request, fate);
    const { method, status, text, sent, url } = request;
    const isGood = status < 300;
    const id = method === 'POST' && isGood ? JSON.parse(text).id : Number(url.pathname.split('/')[2]);
    if (fate) this.unheard.add(id);
    // What was typed into an optimistic row replaces the nothing that it shows, also if someone puts that there.
    if (method === 'POST' && (id % 2 || character.omitsNulls)) this.waived.add(`${id}.n=null`);
    if (method === 'GET' && id && isGood && !fate) {
      // A single load that lacks what only lists have brought does not say that it was cleared.
      if ('n' in JSON.parse(text)) this.shownAlone.add(id);
      else if (!this.shownAlone.has(id)) this.waived.add(`${id}.n=null`);
    }
    if (method === 'GET' || !isGood) return;
    if (fate === 'lost') this.disturbed = true;
    else if (method === 'DELETE') this.deleted.add(id);
    // A reply from before the write shows until the read-back.
    else if (character.answers !== 'before') {
      for (const field of FIELDS) {
        if (read(sent, field) !== undefined && field !== character.ignores)
          this.confirmed.push({ id, field, value: normalise(character, field, read(sent, field)) });
      }
    }
  }

  play(step) {
    const { kind, index, field, flag, isOdd } = step;
    const { server, client } = this;
    const id = pick(this.list.ids, index);
    const request = pick(server.waiting, index);
    if (id !== undefined) {
      if (kind === 'edit' || kind === 'editAndSave') this.type({ id }, field, isOdd);
      if (kind === 'save' || kind === 'editAndSave') this.save({ id, optimistic: flag }, isOdd);
      if (kind === 'reload') this.note({ id }).refresh();
      if (kind === 'delete') this.note({ id, optimistic: flag }).del(() => this.giveUp(id));
    }
    if (kind === 'create') {
      const entry = { create: true, draftKey: this.token, optimistic: flag };
      this.type(entry, 'c');
      this.save(entry);
      if (flag) this.origins.set(this.list.ids.at(-1), entry);
    }
    if (kind === 'more') this.list.more();
    if (kind === 'refresh') void (flag ? this.list.refresh() : client.invalidate());
    if (request) {
      if (kind === 'process') server.process(request);
      if (kind === 'deliver') this.deliver(request);
      if (kind === 'fail') this.deliver(request, flag ? 'lost' : 'refused');
    }
    this.playOther(step);
  }

  /** Another user's writes. With `flag`, a push tells of them. */
  playOther({ kind, index, field, flag, isOdd }) {
    const { server, client } = this;
    const theirs = pick(server.notes, index);
    if (kind === 'theirEdit' && theirs && field !== server.character.ignores) {
      server.changeAsOther(theirs, field, this.newValue(field, isOdd && field === 'n'));
      const isPushed = flag && this.list.ids.includes(theirs.id);
      // A write's reply counts from its arrival, so it goes over a push that has overtaken it.
      const isRaced = server.waiting.some(({ method, status }) => method !== 'GET' && status);
      if (isPushed) client.receive('note', present(server.character, theirs, 'push'));
      if (!isPushed || isRaced) this.unheard.add(theirs.id);
    }
    if (kind === 'theirCreate') {
      const created = server.insert({});
      this.disturbed = true;
      if (flag) client.receive('note', present(server.character, created, 'push'));
    }
    if (kind === 'theirDelete' && theirs) {
      server.remove(theirs);
      this.disturbed = true;
      if (!flag) return;
      client.evict('note', theirs);
      this.deleted.add(theirs.id);
    }
  }
}
