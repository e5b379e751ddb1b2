// Plays one random history against the model server, and checks the guarantees after each step.
import { deepStrictEqual, ok } from 'node:assert';
import { setImmediate } from 'node:timers/promises';
import { act, render } from '@testing-library/react';
import { memo } from 'react';
import { Container, useEntity, useEntityList } from 'reflorp';
import { checkAgainstServer, checkStep, checkUnsaved, json } from './invariants';
import { ModelServer } from './server';
import { World } from './world';

const Row = memo(function Row({ id }) {
  const { value, draft } = useEntity('note', { id });
  return json([value, draft.value]);
});

function List() {
  const { ids, keys } = useEntityList('notes', { load: true });
  return ids.map((id, index) => <Row key={keys[index]} id={id} />);
}

export async function playHistory({ count, newestFirst, character, steps }, options = {}) {
  const server = new ModelServer(count, newestFirst, character);
  const world = new World(server, options);
  const { container, unmount } = render(
    <Container client={world.client}>
      <List />
    </Container>,
  );
  let taken = 0;
  const step = async (action) => {
    ok(taken++ < 2000, 'the requests never end');
    await act(async () => (action(), setImmediate()));
    checkStep(world, container.textContent);
  };
  const drain = async () => {
    while (server.waiting.length) await step(() => world.deliver(server.waiting[0]));
  };
  const readAll = async () => {
    for (await drain(); world.list.hasMore; await drain()) await step(() => world.list.more());
  };
  const forEachRow = async (action) => {
    await step(() => world.list.ids.forEach(action));
    await drain();
  };
  const sorted = (ids) => ids.toSorted((a, b) => a - b);

  try {
    await step(() => undefined);
    await drain();
    for (const each of steps) await step(() => world.play(each));
    await drain();
    checkAgainstServer(world, (id) => world.unheard.has(id), false);

    await readAll();
    if (!world.disturbed)
      deepStrictEqual(sorted(world.list.ids), sorted(server.notes.map(({ id }) => id)), 'a row is skipped');
    await step(() => world.list.refresh());
    await readAll();
    deepStrictEqual(
      world.list.ids,
      server.notes.map(({ id }) => id),
      "the rows are not the server's",
    );
    await forEachRow((id) => world.note({ id }).refresh());
    checkAgainstServer(world, () => false, true);
    checkUnsaved(world);

    // As an autosave would. The first save may meet a conflict, which the second goes over.
    await forEachRow((id) => world.save({ id }));
    await forEachRow((id) => world.save({ id }));
    const { requestCount } = server;
    await forEachRow((id) => world.save({ id }));
    deepStrictEqual(server.requestCount, requestCount, 'the saves never end');
    checkAgainstServer(world, () => false, true);
    ok(
      !world.list.loading && world.list.ids.every((id) => !world.note({ id }).loading),
      'something is stuck loading',
    );
  } finally {
    unmount();
    container.remove();
  }
}
