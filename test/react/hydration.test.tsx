import { readFileSync } from 'node:fs';
import { Suspense, lazy } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { useEntity, useEntityList } from 'reflorp';
import { EntityData, StringInput } from 'reflorp/forms';
import { api, settle } from '../support/api';
import { createApp, createStore, note } from '../support/app';
import { renderOnServer } from '../support/render-on-server';

const SUMMARY = '</script><script>alert(1)</script><!--';

// The manual's own function, so that the two cannot drift apart.
const [, recipe] = /function toScript\(state: unknown\): string \{(.*?)\n\}/s.exec(
  readFileSync('docs/server-rendering.md', 'utf8'),
);
const toScript = new Function('state', recipe);

function Summary() {
  const one = useEntity('note', { id: 1, parentId: 1, load: true });
  return (
    <p>
      {one.value.summary} {one.loading && '…'}
      <EntityData state={one}>{(draft) => draft.summary}</EntityData>
      <EntityData state={one}>
        <StringInput path="summary" />
      </EntityData>
    </p>
  );
}
function Count() {
  const notes = useEntityList('notes', { parentId: 1, load: true });
  return <h1>{notes.pending ? 'Loading' : notes.ids.length}</h1>;
}
const Page = ({ Late }) => (
  <>
    <Count />
    <Suspense>
      <Late />
    </Suspense>
  </>
);

async function serve(options?) {
  const server = createApp(options);
  api.serve(({ url }) => (url.pathname.endsWith('notes') ? [note(1)] : note(1, { summary: SUMMARY })));
  await server.client.load('notes', { parentId: 1 });
  await server.client.load('note', { id: 1, parentId: 1 });
  api.reset();
  const html = renderOnServer(
    <server.wrapper>
      <Page Late={Summary} />
    </server.wrapper>,
  );
  document.body.innerHTML = `<div>${html}</div>${toScript(server.store.getState())}`;
  const preloadedState = JSON.parse(document.getElementById('state').textContent);
  return createApp(options, { store: createStore({ preloadedState }) });
}

let root;
const onRecoverableError = (error) => console.error(error);
const hydrate = (app, page) =>
  settle(
    () =>
      (root = hydrateRoot(document.body.firstChild, <app.wrapper>{page}</app.wrapper>, {
        onRecoverableError,
      })),
  );
afterEach(() => settle(() => root.unmount()));

it('keeps a note that says </script> as text, and fetches nothing that is fresh', async () => {
  await hydrate(await serve({ staleTime: 60_000 }), <Page Late={Summary} />);
  expect([document.scripts.length, document.querySelector('input').value, api.lines]).toEqual([
    1,
    SUMMARY,
    [],
  ]);
});

it('has no mismatch when a reply reaches the store before a part of the page hydrates', async () => {
  let arrive;
  const Late = lazy(() => new Promise((resolve) => (arrive = () => resolve({ default: Summary }))));
  await hydrate(await serve(), <Page Late={Late} />);
  const paragraph = document.querySelector('p');
  await api.reply('GET /boards/1/notes', [note(1, { summary: 'Newer' }), note(2)]);
  expect([document.querySelector('h1').textContent, paragraph.textContent]).toEqual([
    '2',
    expect.stringContaining(SUMMARY),
  ]);
  await settle(arrive);
  expect([document.querySelector('p'), paragraph.textContent, paragraph.lastChild.value]).toEqual([
    paragraph,
    'Newer …Newer',
    'Newer',
  ]);
  expect(api.open).toEqual(['GET /boards/1/notes/1']);
});

it('hydrates initialData, and what the server left pending', async () => {
  const Title = () => (
    <h2>{useEntity('board', { id: 1, load: true, initialData: { id: 1, title: 'Plans' } }).value.title}</h2>
  );
  const server = createApp();
  document.body.innerHTML = `<div>${renderOnServer(
    <server.wrapper>
      <Page Late={Title} />
    </server.wrapper>,
  )}</div>`;
  await hydrate(createApp(), <Page Late={Title} />);
  expect([document.body.textContent, api.lines]).toEqual(['LoadingPlans', ['GET /boards/1/notes']]);
});
