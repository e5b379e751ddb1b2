// Pages that bring their data from a server, one after another.
import { Suspense, startTransition, useState } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { Container, Hydrate, createClient, useEntity, useEntityList, useSuspenseEntity } from 'reflorp';
import { EntityData, StringInput } from 'reflorp/forms';
import { one } from 'reflorp/relations';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';
import { renderOnServer } from '../support/render-on-server';

const entities = { board: { relations: { owner: one('user') } }, user: {}, note: {} };
const PLANS = { id: 1, title: 'Plans', size: 1 };
const URL = '/boards/1';

/** What a server makes of one load. Its clock may be `ahead`. */
async function prefetch(body, name = 'board', ahead = 0) {
  const request = { fetch: async () => Response.json(body) };
  const client = createClient({ configuration: { entities, request } });
  const now = Date.now() + 10;
  jest.setSystemTime(now + ahead);
  await client.load(name, name === 'board' ? { id: body.id } : {});
  jest.setSystemTime(now);
  return JSON.parse(JSON.stringify(client.dehydrate()));
}

let board, renders;
function Board({ load = true, initialData }) {
  board = useEntity('board', { id: 1, load, initialData });
  renders.push(board.value?.title);
  return Object.values(board.draft.value).join();
}
const Boards = () =>
  useEntityList('boards', { load: true })
    .value?.map(({ title }) => title)
    .join() ?? null;

function setUp(options?) {
  const app = createApp({ entities, ...options });
  const { container, rerender } = app.render(null);
  let visits = 0;
  const visit = (state, children = <Board />) => {
    renders = [];
    return settle(() => rerender(<Hydrate key={visits++} state={state} children={children} />));
  };
  return { app, visit, rerender, shown: () => container.textContent };
}

beforeEach(() => {
  fakeTime();
  renders = [];
});

it('dehydrates data, and neither drafts nor failures', async () => {
  const app = createApp({ entities });
  const state = app.entity('board', { id: 1, load: true });
  await api.reply(`GET ${URL}`, PLANS);
  await settle(() => (state.edit({ title: 'Typed' }), state.refresh()));
  await api.reply(`GET ${URL}`, { message: 'Broken' }, 500);
  expect(JSON.stringify(app.client.dehydrate())).toMatch(/^(?!.*(Typed|Broken)).*Plans/);
});

it('shows a newer page in its first render, keeps the draft, and asks nothing', async () => {
  const { visit, shown } = setUp();
  await visit(await prefetch(PLANS));
  await settle(() => board.edit({ size: 2 }));
  await visit(await prefetch({ id: 2 }), null);
  await visit(await prefetch({ ...PLANS, title: 'New' }));
  expect([renders[0], shown(), api.lines]).toEqual(['New', '1,New,2', []]);
});

it('takes a new state for a page that stays', async () => {
  const { rerender, shown } = setUp();
  const boards = <Boards />;
  for (const titles of [['A', 'B'], ['C']]) {
    const rows = titles.map((title, id) => ({ id, title }));
    const state = await prefetch(rows, 'boards');
    await settle(() => rerender(<Hydrate state={state} children={boards} />));
    expect([shown(), api.lines]).toEqual([titles.join(), []]);
  }
});

it('does not go back to an older page', async () => {
  const { visit, shown } = setUp({ staleTime: Infinity });
  const old = await prefetch(PLANS);
  await visit(await prefetch({ ...PLANS, title: 'New' }));
  await visit(old);
  expect([shown(), api.lines]).toEqual(['1,New,1', []]);
});

describe.each([0, 3_600_000, -3_600_000])('with a clock that is %i ms ahead', (ahead) => {
  it.each([true, false])('never goes over a write, and asks the server (load: %s)', async (load) => {
    const { visit, shown } = setUp({ staleTime: Infinity });
    await visit(await prefetch(PLANS, 'board', ahead));
    const next = await prefetch({ ...PLANS, size: 2 }, 'board', ahead);
    await settle(() => (board.edit({ title: 'Saved' }), board.save()));
    await api.reply(`PATCH ${URL}`, { ...PLANS, title: 'Saved' });
    await visit(null, null);
    await visit(next, <Board load={load} />);
    expect(new Set(renders)).toEqual(new Set(['Saved']));
    await api.reply(`GET ${URL}`, { id: 1, title: 'Saved', size: 3 });
    expect([shown(), api.open]).toEqual(['1,Saved,3', []]);
  });
});

it('asks nothing where it agrees with a load', async () => {
  const { visit } = setUp();
  await visit(null);
  await api.reply(`GET ${URL}`, PLANS);
  await visit(await prefetch(PLANS));
  expect(api.open).toEqual([]);
});

it('brings back no deleted row, and asks for a list that may lack a new one', async () => {
  const { app, visit, shown } = setUp({ staleTime: Infinity });
  const state = await prefetch([PLANS, { id: 2, title: 'Gone' }], 'boards');
  app.client.evict('board', { id: 2 });
  app.client.receive('board', { id: 3, title: 'New' });
  await visit(state, <Boards />);
  expect([shown(), api.open]).toEqual(['Plans', ['GET /boards']]);
});

it('loads data that a cached page has kept for long', async () => {
  const { visit, shown } = setUp();
  const state = await prefetch(PLANS);
  await elapse(60_000);
  await visit(state);
  expect([shown(), api.open]).toEqual(['1,Plans,1', [`GET ${URL}`]]);
});

it('does not bring a page back after a logout', async () => {
  const { app, visit, shown } = setUp();
  const state = await prefetch(PLANS);
  await visit(state);
  await visit(null, null);
  await settle(app.client.reset);
  await visit(state);
  expect(shown()).toBe('');
});

it('changes nothing while its render is pending', async () => {
  const { app, visit, shown } = setUp();
  const Stall = () => useSuspenseEntity('note', { id: 1 }) && null;
  let go;
  function Page() {
    const [next, setNext] = useState();
    go = setNext;
    return [<Board key="board" />, next && <Hydrate key="next" state={next} children={<Stall />} />];
  }
  await visit(await prefetch(PLANS), <Suspense children={<Page />} />);
  const next = await prefetch({ ...PLANS, title: 'New' });
  await settle(() => startTransition(() => go(next)));
  expect([shown(), app.client.entity('board', { id: 1 }).value.title]).toEqual(['1,Plans,1', 'Plans']);
  await api.reply('GET /notes/1', { id: 1 });
  expect(shown()).toBe('1,New,1');
});

it('renders on a server, and hydrates with no request', async () => {
  const state = await prefetch({ ...PLANS, owner: { id: 5, name: 'Ada' } });
  function Form() {
    const loaded = useSuspenseEntity('board', { id: 1 });
    return (
      <EntityData state={loaded} children={[loaded.value.owner.name, <StringInput key="" path="title" />]} />
    );
  }
  const page = () => (
    <Container configuration={{ entities }}>
      <Hydrate state={state} children={<Suspense children={<Form />} />} />
    </Container>
  );
  const container = document.createElement('div');
  container.innerHTML = renderOnServer(page());
  const html = container.innerHTML;
  let root;
  await settle(() => (root = hydrateRoot(container, page())));
  expect(html).toMatch(/Ada.*value="Plans"/);
  expect([container.textContent, container.querySelector('input').value, api.lines]).toEqual([
    'Ada',
    'Plans',
    [],
  ]);
  await settle(() => root.unmount());
});

describe('initialData that differs from the store', () => {
  it('is loaded for, once for each value', async () => {
    const { visit, shown } = setUp({ staleTime: Infinity });
    await visit(null, <Board initialData={PLANS} />);
    await settle(() => board.edit({ size: 2 }));
    await visit(null, <Board initialData={{ ...PLANS, title: 'New' }} />);
    await api.reply(`GET ${URL}`, { ...PLANS, title: 'Newer' });
    await visit(null, <Board initialData={{ ...PLANS, title: 'New' }} />);
    expect([shown(), api.lines]).toEqual(['1,Newer,2', [`GET ${URL}`]]);
  });

  it.each([true, false])('is loaded for by a mounted entry only with load (%s)', async (load) => {
    const { rerender } = setUp();
    for (const title of ['Plans', 'Plans', 'New', 'New'])
      await settle(() => rerender(<Board load={load} initialData={{ ...PLANS, title }} />));
    expect(api.lines).toEqual(load ? [`GET ${URL}`] : []);
  });
});
