// What the person at a tab does, and what the results promise them.
import { pick } from './character';
import { DEFAULTS } from './server';
import { FIELDS, authorOf, textOf, textsByField, textsIn, valueFor } from './texts';

const isTemporary = (id) => typeof id === 'string';

export class User {
  /** The texts that were typed over in a draft, and the names that were deleted or whose write was cancelled. */
  #replaced = new Set();
  #deleted = new Set();
  #cancelled = new Set();
  /** The forms for new records, as `{ entity, entry, name, board }`. */
  forms = [];

  constructor(readonly world) {}

  #text(tab) {
    return this.world.text(this.world.browser.logins.personAt(tab));
  }

  #isOwn(tab, name) {
    return authorOf(name) === this.world.browser.logins.personAt(tab);
  }

  /** The records that a tab shows. `at` gives the latest state of one. */
  shownIn(tab) {
    const { client } = tab;
    const boards = client.list('boards').value ?? [];
    return boards
      .flatMap(({ id, name }) => [
        { at: () => client.entity('board', { id }), board: name, isBoard: true },
        ...client
          .list('notes', { parentId: id })
          .ids.map((each) => ({ at: () => client.entity('note', { id: each, parentId: id }), board: name })),
      ])
      .map((row) => ({ ...row, id: row.at().id, name: row.at().value?.name }))
      .filter(({ id, name }) => this.#isOwn(tab, name) && !this.world.server.records.get(id)?.isTwin);
  }

  #drop(text) {
    this.#replaced.add(text);
    this.world.watcher.promised.delete(text);
  }

  #newText(tab, over) {
    const text = this.#text(tab);
    this.world.watcher.typed.set(text, { tab, over: new Set(over), arrived: new Set() });
    return text;
  }

  #type(tab, { at, name }, field) {
    const { changes, value } = at();
    const former = textOf(changes[field]);
    // A text that was given back to the draft is the user's to type over, with those that lie under it.
    if (former) this.#drop(former);
    at().set(field, valueFor(field, this.#newText(tab, [former ?? textOf(value?.[field])])));
    this.#takeDraft(tab, at(), name);
  }

  /** A draft that was given back has only the last of several texts for a field. */
  #takeDraft(tab, { changes }, name) {
    const isGivenBack = ({ status, value }) =>
      value.name === name && ['conflict', 'refused'].includes(status);
    if (!tab.waiting.some(isGivenBack)) return;
    this.world.watcher.release(
      ({ text, field, ...about }) => about.name === name && changes[field] && text !== textOf(changes[field]),
    );
  }

  /** A save overrules the conflicts that show, and no other change. */
  #noteConflicts({ changes, conflicts, value }, name) {
    const { watcher } = this.world;
    for (const [field, text] of textsByField(changes)) {
      const typed = watcher.typed.get(text);
      if (!typed) continue;
      typed.arrived.add(textOf(value?.[field]));
      if (!conflicts[field]) continue;
      const theirs = textOf(conflicts[field].theirs);
      const isDefault = field in DEFAULTS && theirs === textOf(DEFAULTS[field]);
      const isOwnDefault = isDefault && typed.over.has(undefined) && !watcher.mayDoubtDefault(name, field);
      watcher.check(!isOwnDefault, `the default of ${field} is a conflict`);
      typed.over.add(theirs);
    }
  }

  /** The last save of `done` counts, if no other was under way beside it. */
  #noteSwitch({ changes, value }, name) {
    const { switches } = this.world.watcher;
    if (!('done' in changes)) return {};
    const isAlone = !this.world.browser.tabs.some(({ saving }) => saving.has(`done of ${name}`));
    const last = { value: changes.done, counts: isAlone && changes.done !== value?.done };
    switches.set(name, last);
    return last;
  }

  /** Saves a draft, and notes what the result promises. */
  async #save(tab, { at, name, board }) {
    const { watcher, browser } = this.world;
    const state = at();
    const typed = textsByField(state.changes);
    const texts = textsIn(state.changes);
    const busy = [...texts, ...('done' in state.changes ? [`done of ${name}`] : [])];
    const isKept = browser.logins.keeps(authorOf(name));
    const last = this.#noteSwitch(state, name);
    this.#takeDraft(tab, state, name);
    this.#noteConflicts(state, name);
    for (const each of busy) tab.saving.add(each);
    const result = await state.save();
    for (const each of busy) tab.saving.delete(each);
    if (!result.ok || tab.isDead) return result;
    for (const text of texts) tab.saved.add(text);
    if (!result.queued) return result;
    for (const text of texts) watcher.late.add(text);
    if (!isKept() || this.#deleted.has(name) || this.#deleted.has(board)) return result;
    last.isQueued = last.counts;
    for (const [field, text] of typed)
      if (!this.#replaced.has(text)) watcher.promised.set(text, { name, board, field });
    return result;
  }

  create(tab, { index, flag }) {
    const { watcher, browser, character } = this.world;
    const shown = this.shownIn(tab);
    const boards = shown.filter(({ isBoard }) => isBoard);
    const parent = flag ? undefined : pick(boards, index);
    const name = this.#text(tab);
    const entry = { create: true, draftKey: name, optimistic: index % 3 === 0, parentId: parent?.id };
    const form = { entity: parent ? 'note' : 'board', entry, name, board: parent?.board ?? name };
    const at = () => tab.client.entity(form.entity, entry);
    // Only an outbox replaces a temporary id outside a relation, and a tab that has lost its user has none.
    const linkable = shown.filter(({ id }) => !isTemporary(id) || !browser.logins.isBehind(tab));
    const linkedId = pick(linkable, index + 1)?.id ?? null;
    const fields = character.defaults && index % 2 ? ['title'] : ['title', 'body'];
    at().edit({ name, linkedId, ...Object.fromEntries(fields.map((each) => [each, this.#newText(tab)])) });
    if (!character.defaults) at().set('done', false);
    this.forms.push(form);
    watcher.allow(name, true);
    const saving = this.#save(tab, { ...form, at });
    if (!parent && !isTemporary(linkedId)) void this.#expectSent(tab, name, saving);
  }

  /** A create that needs no other write is sent or queued, unless the network fails. */
  async #expectSent(tab, name, saving) {
    const { network, watcher, browser } = this.world;
    const troubles = () => `${network.failureCount} ${browser.logins.count}`;
    const [before, wasDown] = [troubles(), network.isDown];
    const { failure } = await saving;
    if (failure?.kind === 'network' && !wasDown && !tab.isDead && troubles() === before)
      watcher.check(watcher.sent.has(name), `${name} is not sent, although the server is there`);
  }

  /** Saves a new record's form again, as it is, after its save has failed. */
  saveAgain(tab, { index }) {
    const failed = this.forms
      .map((form) => ({ ...form, at: () => tab.client.entity(form.entity, form.entry) }))
      .filter(({ at, name }) => at().dirty && !tab.saving.has(name) && this.#isOwn(tab, name));
    const form = pick(failed, index);
    if (!form) return;
    this.world.watcher.allow(form.name, false);
    void this.#save(tab, form);
  }

  /** The record to type into. Some histories crowd on a few, so that the edits meet. */
  #rowFor(tab, { index, field }) {
    const { openDrafts, lag, defaults, shortRows } = this.world.character;
    const shown = this.shownIn(tab);
    const queued = shown.filter(({ id }) => isTemporary(id));
    const prefersQueued = defaults && queued.length && index % 2;
    const row = pick(
      prefersQueued ? queued : shown.slice(0, openDrafts || lag ? 2 + (index % 3) ** 3 : 99),
      index,
    );
    if (!row || !shortRows || isTemporary(row.id) || field in row.at().value) return row;
    // A form does not let the user type over a value that has not arrived.
    void row.at().refresh();
    return undefined;
  }

  type(tab, step) {
    const row = this.#rowFor(tab, step);
    if (row) this.#type(tab, row, step.field);
    return row;
  }

  edit(tab, step) {
    const row = this.type(tab, step);
    if (row) void this.#save(tab, row);
  }

  saveDraft(tab, { index }) {
    const dirty = this.shownIn(tab).filter(({ at }) => at().dirty);
    if (dirty.length) void this.#save(tab, pick(dirty, index));
  }

  /** Unlike a text, `done` comes back to a value that it has had. */
  toggle(tab, { index }) {
    const row = this.#rowFor(tab, { index, field: 'done' });
    if (!row) return;
    this.world.watcher.switches.delete(row.name);
    row.at().set('done', !row.at().value.done);
    void this.#save(tab, row);
  }

  typeMemo(tab) {
    const memo = tab.client.entity('memo', { id: 1 });
    if (memo.value) memo.set('text', this.#text(tab));
  }

  delete(tab, { index }) {
    const { at, name } = pick(this.shownIn(tab), index) ?? {};
    if (!at) return;
    const { watcher, browser, character } = this.world;
    const isKept = browser.logins.keeps(authorOf(name));
    const { value } = at();
    for (const field of FIELDS) {
      watcher.seen.add(textOf(value[field]));
      // A delete is checked only in the fields that had been loaded.
      if (!(field in value) && (character.shortRows || character.defaults))
        watcher.seen.add(`no ${field} of ${name}`);
    }
    this.#deleted.add(name);
    tab.deleting.add(name);
    watcher.switches.delete(name);
    watcher.release((about) => about.name === name || about.board === name);
    void at()
      .del()
      .then(({ queued }) => {
        tab.deleting.delete(name);
        if (!queued || tab.isDead) return;
        watcher.late.add(`delete ${name}`);
        if (isKept() && !this.#cancelled.has(name)) watcher.deletes.add(name);
      });
  }

  #cancel({ kind, value, cancel }) {
    const { watcher } = this.world;
    // A cancelled create takes the later writes of its row along.
    if (kind === 'create') this.#deleted.add(value.name);
    watcher.release(({ name }) => name === value.name && kind === 'create');
    watcher.switches.delete(value.name);
    for (const [, text] of kind === 'del' ? [] : textsByField(value)) this.#drop(text);
    if (kind !== 'update') this.#cancelled.add(value.name);
    if (kind !== 'update') watcher.deletes.delete(value.name);
    void cancel();
  }

  #retry({ kind, status, value, retry }) {
    const { watcher } = this.world;
    watcher.waits.clear();
    if (kind === 'create' && status !== 'waiting') watcher.allow(value.name, false);
    for (const theirs of status === 'conflict' ? watcher.read : []) {
      watcher.seen.add(theirs);
      for (const text of textsIn(value)) watcher.typed.get(text)?.over.add(theirs);
    }
    void retry();
  }

  /** Cancels a write in the outbox, retries it, or mends it in a form. */
  settle(tab, { index, flag, field }) {
    const idle = tab.waiting.filter(
      ({ status, value }) => status !== 'sending' && this.#isOwn(tab, value.name),
    );
    const write = pick(idle, index);
    if (!write) return;
    const { kind, status, value, entity, address } = write;
    if (index % 4 === 0) return this.#cancel(write);
    if (flag || status === 'waiting' || status === 'unknown' || kind === 'del') return this.#retry(write);
    const { name } = value;
    const board = address.parents && tab.client.entity('board', { id: address.parents.board }).value?.name;
    const form = { at: () => tab.client.entity(entity, address), name, board: board ?? name };
    if (!form.at().dirty) return;
    if (kind === 'create') this.world.watcher.allow(name, true);
    const isKnown = kind === 'create' || form.at().value?.[field] !== undefined;
    this.#type(tab, form, isKnown ? field : 'title');
    void this.#save(tab, form);
  }
}
