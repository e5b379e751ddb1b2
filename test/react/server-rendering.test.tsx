/** @jest-environment node */
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Suspense } from 'react';
import { renderToPipeableStream, renderToString } from 'react-dom/server';
import { Container, createClient, useEntity, useSuspenseEntity } from 'reflorp';
import { rails } from 'reflorp/dialects';
import { EntityData, StringField } from 'reflorp/forms';
import { api, fakeTime } from '../support/api';

const clientFor = (user, request = {}) =>
  createClient({
    configuration: {
      baseUrl: 'http://localhost',
      dialect: rails(),
      entities: { me: { singleton: true } },
      request: { headers: { user }, ...request },
    },
  });

function Profile() {
  const me = useEntity('me', { load: true, poll: 1000 });
  return me.pending ? (
    'Loading'
  ) : (
    <EntityData state={me}>
      <StringField path="name" label="Name" />
    </EntityData>
  );
}

async function renderFor(client) {
  await client.load('me');
  return renderToString(
    <Container client={client}>
      <Profile />
    </Container>,
  );
}

it("never shows two users each other's data or credentials", async () => {
  const pages = ['ada', 'eve'].map((user) => renderFor(clientFor(user)));
  const requests = [await api.take('GET /me'), await api.take('GET /me')];
  for (const request of requests.reverse()) await request.reply({ name: request.headers.get('user') });
  expect((await Promise.all(pages)).map((page) => page.match(/ada|eve/g))).toEqual([['ada'], ['eve']]);
});

it('renders what is not loaded as pending, and fetches nothing for it', async () => {
  expect(
    renderToString(
      <Container client={clientFor('ada')}>
        <Profile />
      </Container>,
    ),
  ).toBe('Loading');
  await setImmediate();
  expect(api.lines).toEqual([]);
});

it('loads for a Suspense hook while it streams', async () => {
  api.serve(() => ({ name: 'Ada' }));
  const Name = () => useSuspenseEntity('me').value.name;
  const page = new PassThrough();
  const stream = renderToPipeableStream(
    <Container client={clientFor('ada')}>
      <Suspense>
        <Name />
      </Suspense>
    </Container>,
    { onAllReady: () => stream.pipe(page) },
  );
  expect([await text(page), api.lines]).toEqual([expect.stringContaining('Ada'), ['GET /me']]);
});

it('retains nothing, and runs no timer, after 1,000 renders', async () => {
  fakeTime();
  const stores = [];
  // msw keeps its requests, and through their signals whatever made them.
  const fetch = async () => Response.json({ name: 'Ada' });
  const renderOne = async () => {
    const client = clientFor('ada', { fetch });
    stores.push(new WeakRef(client.store));
    expect(await renderFor(client)).toContain('Ada');
  };
  for (let count = 0; count < 1000; count++) await renderOne();
  await setImmediate();
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  // React's development build keeps the context values of its latest render.
  expect([jest.getTimerCount(), stores.slice(0, -1).filter((store) => store.deref()).length]).toEqual([0, 0]);
});
