// Plays one random history against the model server, and checks the guarantees after each step.
import { deepStrictEqual, ok } from 'node:assert';
import { setImmediate } from 'node:timers/promises';
import { act, render } from '@testing-library/react';
import { memo } from 'react';
import { Container, createClient, useEntity, useEntityList } from 'reflorp';
import { ModelServer } from './server';

const json = (value) => JSON.stringify(value, ['id', 'a', 'b', 'c']);
const pick = (items, index) => items[index % items.length];

const Row = memo(function Row({ id }) {
  const { value, draft } = useEntity('note', { id });
  return json([value, draft.value]);
});

function List() {
  const { ids, keys } = useEntityList('notes', { load: true });
  return ids.map((id, index) => <Row key={keys[index]} id={id} />);
}

class World {
  token = 0;
  /** The last value typed into each field of each draft. */
  typed = new Map();
  /** The create draft behind each optimistic row. */
  origins = new Map();
  confirmed = [];
  deleted = new Set();
  /** Whether the server's pages have shifted in a way that the client cannot know of. */
  disturbed = false;

  constructor(readonly server: ModelServer) {
    const configuration = {
      entities: { note: {} },
      retry: 0,
      gcTime: Infinity,
      request: { fetch: server.fetch },
    };
    this.client = createClient({ configuration });
  }

  get list() {
    return this.client.list('notes');
  }

  note(entry) {
    return this.client.entity('note', entry);
  }

  type(entry, field) {
    const value = ++this.token;
    const state = this.note(entry);
    state.edit({ [field]: value });
    for (const [key, former] of this.typed) {
      if (former.field === field && !entry.create && this.note(former.entry).id === state.id)
        this.typed.delete(key);
    }
    this.typed.set(value, { entry, field });
  }

  /** Deleting a note gives up what was typed into it. */
  giveUp(id) {
    for (const [key, { entry }] of this.typed) {
      if (this.note(entry).id === this.note({ id }).id) this.typed.delete(key);
    }
  }

  deliver(request, fate) {
    this.server.deliver(request, fate);
    const { method, status, text, sent } = request;
    if (method === 'GET' || status >= 300) return;
    const { id } = JSON.parse(text);
    if (fate === 'lost') this.disturbed = true;
    else if (method === 'DELETE') this.deleted.add(id);
    else for (const [field, value] of Object.entries(sent)) this.confirmed.push({ id, field, value });
  }

  play({ kind, index, field, flag }) {
    const { server, client } = this;
    const id = pick(this.list.ids, index);
    const request = pick(server.waiting, index);
    const theirs = pick(server.notes, index);
    if (id !== undefined) {
      if (kind === 'edit' || kind === 'editAndSave') this.type({ id }, field);
      if (kind === 'save' || kind === 'editAndSave') this.note({ id, optimistic: flag }).save();
      if (kind === 'reload') this.note({ id }).refresh();
      if (kind === 'delete') this.note({ id, optimistic: flag }).del(() => this.giveUp(id));
    }
    if (kind === 'create') {
      const entry = { create: true, draftKey: this.token, optimistic: flag };
      this.type(entry, 'c');
      this.note(entry).save();
      if (flag) this.origins.set(this.list.ids.at(-1), entry);
    }
    if (kind === 'more') this.list.more();
    if (kind === 'refresh') void (flag ? this.list.refresh() : client.invalidate());
    if (request) {
      if (kind === 'process') server.process(request);
      if (kind === 'deliver') this.deliver(request);
      if (kind === 'fail') this.deliver(request, flag ? 'lost' : 'refused');
    }
    // Another user's writes. With `flag`, a push tells of them.
    if (kind === 'theirEdit' && theirs) {
      server.change(theirs, { [field]: ++this.token });
      if (flag && this.list.ids.includes(theirs.id)) client.receive('note', theirs);
    }
    if (kind === 'theirCreate') {
      const created = server.insert({});
      this.disturbed = true;
      if (flag) client.receive('note', created);
    }
    if (kind === 'theirDelete' && theirs) {
      server.remove(theirs);
      this.disturbed = true;
      if (!flag) return;
      client.evict('note', theirs);
      this.deleted.add(theirs.id);
    }
  }

  check(screen) {
    const { ids, value } = this.list;
    const rows = (value ?? []).map((row) => json(row.c ?? [row.id]));
    deepStrictEqual(rows, [...new Set(rows)], 'a row is repeated');
    for (const id of this.deleted)
      ok(!ids.includes(id) && !this.note({ id }).value, `the deleted note ${id} is back`);

    for (const [token, { entry, field }] of this.typed) {
      const drafts = [entry, this.origins.get(entry.id) ?? entry].map(
        (each) => this.note(each).draft.value[field],
      );
      ok(drafts.includes(token) || this.server.hasHeld(token), `the typed value ${token} has vanished`);
    }
    for (const { id, field, value: saved } of this.confirmed) {
      const values = this.server.history.get(`${id}.${field}`);
      // A value that the server has never held is an optimistic one, and so is newer.
      const shown = values.lastIndexOf(this.note({ id }).value?.[field]);
      ok(shown < 0 || shown >= values.indexOf(saved), `the confirmed write ${saved} is undone`);
    }
    const expected = ids.map((id) => json([this.note({ id }).value, this.note({ id }).draft.value]));
    deepStrictEqual(screen, expected.join(''), 'the screen is not what the store has');
  }
}

export async function playHistory({ count, newestFirst, steps }) {
  const server = new ModelServer(count, newestFirst);
  const world = new World(server);
  const { container, unmount } = render(
    <Container client={world.client}>
      <List />
    </Container>,
  );
  let taken = 0;
  const step = async (action) => {
    ok(taken++ < 2000, 'the requests never end');
    await act(async () => (action(), setImmediate()));
    world.check(container.textContent);
  };
  const drain = async () => {
    while (server.waiting.length) await step(() => world.deliver(server.waiting[0]));
  };
  const readAll = async () => {
    for (await drain(); world.list.hasMore; await drain()) await step(() => world.list.more());
  };
  const sorted = (ids) => ids.toSorted((a, b) => a - b);

  try {
    await step(() => undefined);
    await drain();
    for (const each of steps) await step(() => world.play(each));
    await readAll();
    if (!world.disturbed)
      deepStrictEqual(sorted(world.list.ids), sorted(server.notes.map(({ id }) => id)), 'a row is skipped');
    await step(() => world.list.refresh());
    await readAll();
    deepStrictEqual(json(world.list.value), json(server.notes), 'the store is not what the server has');
    ok(
      !world.list.loading && world.list.ids.every((id) => !world.note({ id }).loading),
      'something is stuck loading',
    );
  } finally {
    unmount();
    container.remove();
  }
}
