// What happens when the outbox leaves `plugins`, and comes back.
import { render } from '@testing-library/react';
import { Container, useClient, useEntityList } from 'reflorp';
import { outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { LIST, ONE, everything } from '../persist/tabs';
import { settle } from '../support/api';
import { entities } from '../support/app';
import { backend, drain, goOffline, goOnline, save, status } from './backend';

const [stored, waiting] = [persist({ user: null }), outbox({ entities: ['note'] })];

async function openPage(first) {
  const page = {
    at: (id) => page.client.entity('note', id ? { id, parentId: 1 } : { create: true, parentId: 1 }),
  };
  function Notes() {
    page.client = useClient();
    page.summaries = useEntityList('notes', { parentId: 1, load: true }).value?.map(({ summary }) => summary);
    return null;
  }
  const tree = (plugins) => (
    <Container configuration={{ entities, retry: 0, plugins }}>
      <Notes />
    </Container>
  );
  const { rerender } = render(tree(first));
  await drain(400);
  page.use = async (plugins) => {
    await settle(() => rerender(tree(plugins)));
    await drain(400);
  };
  return page;
}

describe.each([
  ['after persist', [stored, waiting]],
  ['before persist', [waiting, stored]],
])('listed %s', (_, both) => {
  it('fails a save as without an outbox, and keeps its draft', async () => {
    const page = await openPage(both);
    await page.use([stored]);
    goOffline();
    expect(await save(page.at(1), { summary: 'Typed' })).toMatchObject({
      ok: false,
      failure: { kind: 'network' },
    });
    expect(page.at(1)).toMatchObject({ queued: false, changes: { summary: 'Typed' } });
  });

  it.each([
    ['alone', [stored]],
    ['with persist', []],
  ])('leaves the waiting writes on disk when it goes %s, and sends them once it is back', async (_, rest) => {
    const page = await openPage(both);
    goOffline();
    await save(page.at(1), { summary: 'Edited' });
    await save(page.at(), { summary: 'Created' });
    expect(page.summaries).toEqual(['Edited', 'Note 2', 'Created']);

    await page.use(rest);
    await goOnline();
    await drain(60_000);
    expect(page.summaries).toEqual(['Note 1', 'Note 2']);
    expect(backend.writes).toEqual([]);
    expect(await everything()).toMatch(/Edited.*Created|Created.*Edited/);

    await page.use(both);
    expect(backend.writes.map(([line]) => line)).toEqual([`PATCH ${ONE}`, `POST ${LIST}`]);
    expect(page.summaries).toEqual(['Edited', 'Note 2', 'Created']);
  });

  it("takes a refused write's text along, and brings it back", async () => {
    const page = await openPage(both);
    goOffline();
    await save(page.at(1), { summary: 'Refused' });
    backend.on(`PATCH ${ONE}`, status(422, { errors: { summary: ['is taken'] } }));
    await goOnline();
    await page.use([stored]);
    expect(page.at(1)).toMatchObject({ dirty: false, draft: { rejected: false } });
    await page.use(both);
    expect(page.at(1)).toMatchObject({
      changes: { summary: 'Refused' },
      fieldErrors: { summary: { message: 'is taken' } },
    });
  });
});
