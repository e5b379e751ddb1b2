// Random histories of notes with users and tags. Set HISTORIES and SEED for a longer or another run.
import { deepStrictEqual, ok } from 'node:assert';
import { setImmediate } from 'node:timers/promises';
import { act, render } from '@testing-library/react';
import fc from 'fast-check';
import { memo } from 'react';
import { Container, createClient, useEntity, useEntityList } from 'reflorp';
import { many, one } from 'reflorp/relations';
import * as ordering from '../../src/core/ordering/attempts';
import * as holding from '../../src/relations/holding';
import { fakeTime } from '../support/api';
import { COUNT, RelatedServer } from './related-server';

const GC_TIME = 1000;
const json = ({ value, draft }) => JSON.stringify([value, draft.value]);
const Row = memo(function Row({ id }) {
  return json(useEntity('note', { id }));
});
function List() {
  return useEntityList('notes', { load: true, include: ['assignee', 'tags'] }).ids.map((id) => (
    <Row key={id} id={id} />
  ));
}

class World {
  token = 0;
  /** The last choice for each `id.field`. */
  chosen = new Map();
  /** The most that each related record has shown, for as long as it has been on screen. */
  shown = new Map();
  /** The names whose saves have no reply yet. A read may show one, and a later read that was answered first may not. */
  unconfirmed = new Set();

  constructor(readonly server: RelatedServer) {
    const relations = { assignee: one('user', { key: 'assigneeId' }), tags: many('tag', { key: 'tagIds' }) };
    const entities = { user: { idsParam: 'id' }, tag: {}, note: { relations } };
    const request = { fetch: server.fetch, timeout: 0 };
    this.client = createClient({ configuration: { entities, retry: 0, gcTime: GC_TIME, request } });
  }

  play({ kind, id, other, flag }) {
    const { server, client } = this;
    const [note, related] = [client.entity('note', { id }), client.entity(flag ? 'user' : 'tag', { id })];
    const request = server.waiting[(id + other) % server.waiting.length];
    if (kind === 'choose') {
      const [field, value] = flag
        ? ['assigneeId', other || null]
        : ['tagIds', [...new Set([id, other || id])].sort()];
      note.set(field, value);
      this.chosen.set(`${id}.${field}`, value);
    }
    if (kind === 'save') note.save();
    if (kind === 'rename') {
      const name = ++this.token;
      this.unconfirmed.add(name);
      related.edit({ name });
      related.save().then(() => this.unconfirmed.delete(name));
    }
    if (kind === 'load') (other % 2 ? note : related).refresh();
    if (kind === 'refresh') client.list('notes').refresh();
    if (kind === 'wait') jest.advanceTimersByTime(GC_TIME);
    if (kind === 'process' && request) server.process(request);
    if (kind === 'deliver' && request) server.deliver(request);
  }

  check(screen) {
    const notes = this.client.list('notes').ids.map((id) => this.client.entity('note', { id }));
    deepStrictEqual(screen, notes.map(json).join(''), 'the screen is not what the store has');
    for (const [name, value] of this.chosen) {
      const [id, field] = name.split('.');
      const isKept = `${this.client.entity('note', { id }).draft.value[field]}` === `${value}`;
      ok(isKept || this.server.accepted.has(`${name}=${value}`), `the choice ${name} is lost`);
    }
    const records = notes
      .flatMap(({ value, draft }) => [value, draft.value])
      .flatMap(({ assignee, tags }) => [
        ...(assignee ? [[`user ${assignee.id}`, assignee]] : []),
        ...tags.map((tag) => [`tag ${tag.id}`, tag]),
      ]);
    for (const [key, { name, bio }] of records) {
      const former = this.shown.get(key) ?? {};
      ok(name !== undefined || former.name === undefined, `${key} is collected`);
      // Names only grow, and one record's writes go out in order.
      ok(!(name < former.name) || this.unconfirmed.has(former.name), `the rename of ${key} is undone`);
      ok(bio || !former.bio, `${key} has lost its bio`);
    }
    this.shown = new Map(records);
  }
}

async function playHistory({ gives, answers204, steps }) {
  const server = new RelatedServer(gives, answers204);
  const world = new World(server);
  const { container, unmount } = render(
    <Container client={world.client}>
      <List />
    </Container>,
  );
  let taken = 0;
  const step = async (action) => {
    ok(taken++ < 1000, 'the requests never end');
    await act(async () => (action(), setImmediate()));
    world.check(container.textContent);
  };
  const drain = async () => {
    while (server.waiting.length) await step(() => server.deliver(server.waiting[0]));
  };
  try {
    await step(() => undefined);
    await drain();
    for (const each of steps) await step(() => world.play(each));
    await drain();
    const nameOf = (table) => (id) => table[id - 1]?.name;
    deepStrictEqual(
      world.client
        .list('notes')
        .value.map(({ assignee, tags }) => [assignee?.name, tags.map(({ name }) => name)]),
      server.notes.map(({ assigneeId, tagIds }) => [
        nameOf(server.users)(assigneeId),
        tagIds.map(nameOf(server.tags)),
      ]),
      "the related records are not the server's",
    );
  } finally {
    unmount();
    container.remove();
  }
}

const kinds = [
  'choose',
  'save',
  'rename',
  'load',
  'refresh',
  'wait',
  'process',
  'process',
  'deliver',
  'deliver',
  'deliver',
];
const property = fc.asyncProperty(
  fc.record({
    gives: fc.constantFrom('embedded', 'side-loaded', 'ids'),
    answers204: fc.boolean(),
    steps: fc.array(
      fc.record({
        kind: fc.constantFrom(...kinds),
        id: fc.integer({ min: 1, max: COUNT }),
        other: fc.nat(COUNT),
        flag: fc.boolean(),
      }),
      { maxLength: 50, size: 'max' },
    ),
  }),
  playHistory,
);
const options = { numRuns: Number(process.env.HISTORIES ?? 200), seed: Number(process.env.SEED ?? 1) };

beforeEach(fakeTime);

it('keeps every guarantee across a relation', () => fc.assert(property, options), 3_600_000);

it.each([
  [
    'the ordering rule is broken',
    () => jest.spyOn(ordering, 'tellOlderLoads').mockReturnValue(),
    /is undone|are not the server's/,
  ],
  [
    'nothing is held',
    () => jest.spyOn(holding, 'hold').mockReturnValue([]),
    /is collected|not what the store has/,
  ],
])('notices that %s', async (_, breakRule, message) => {
  breakRule();
  const { errorInstance } = await fc.check(property, { numRuns: 300, seed: 1, endOnFailure: true });
  expect(errorInstance.message).toMatch(message);
});
