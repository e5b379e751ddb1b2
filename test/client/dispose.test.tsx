import { render } from '@testing-library/react';
import { StrictMode, useEffect } from 'react';
import { Container, createClient } from 'reflorp';
import { outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { z } from 'zod';
import { backend, drain, goOffline, goOnline, run, save } from '../outbox/backend';
import { LIST, ONE, everything, rest } from '../persist/tabs';
import { api, elapse, settle } from '../support/api';
import { createApp, entities } from '../support/app';

const NOTE = { id: 1, parentId: 1 };
const plugins = (user = () => 'ada') => [persist({ user }), outbox({ entities: ['note'] })];

/** Counts what is open from now on. */
function watchResources() {
  const open = { listeners: new Set(), channels: new Set(), locks: new Set(), databases: new Set() };
  const nameOf = new Map();
  const idOf = (type, listener) =>
    `${type} ${nameOf.get(listener) ?? nameOf.set(listener, nameOf.size).size - 1}`;
  const spy = (object, method, note) => {
    const original = object[method];
    jest.spyOn(object, method).mockImplementation(function (...args) {
      note(this, ...args);
      return original.apply(this, args);
    });
  };
  spy(window, 'addEventListener', (_, type, listener) => open.listeners.add(idOf(type, listener)));
  spy(window, 'removeEventListener', (_, type, listener) => open.listeners.delete(idOf(type, listener)));
  spy(IDBDatabase.prototype, 'transaction', (database) => open.databases.add(database));
  spy(IDBDatabase.prototype, 'close', (database) => open.databases.delete(database));
  jest.spyOn(globalThis, 'BroadcastChannel').mockImplementation(() => {
    const channel = { postMessage() {}, close: () => open.channels.delete(channel) };
    open.channels.add(channel);
    return channel;
  });
  const request = async (name, _, hold) => (open.locks.add(name), await hold(), open.locks.delete(name));
  navigator.locks = { request, query: async () => ({ held: [] }) };
  return () => ({
    ...Object.fromEntries(Object.entries(open).map(([name, { size }]) => [name, size])),
    timers: jest.getTimerCount(),
  });
}
afterEach(() => delete navigator.locks);

const NOTHING = { listeners: 0, channels: 0, locks: 0, databases: 0, timers: 0 };

it('leaves no timer, channel, lock, listener or database open, even under mounted entries', async () => {
  const resources = watchResources();
  const schema = z.object({ summary: z.string().min(1), other: z.any() }).refine(async () => true);
  const app = createApp({ plugins: plugins(), refetchOnFocus: true, retry: 2 });
  app.list('notes', { parentId: 1, load: true, poll: 60_000 });
  const board = app.entity('board', { id: 1, load: true, autosave: 1000 });
  const checked = app.entity('note', { id: 2, parentId: 1, load: true, schema });
  await drain(400);
  goOffline();
  expect(await save(app.client.entity('note', NOTE), { summary: 'Queued' })).toMatchObject({ queued: true });
  await settle(() => board.edit({ title: 'Fails' }));
  await drain(1000);
  await save(checked, { summary: '' });
  await settle(() => (board.edit({ title: 'Typed' }), checked.edit({ other: 1 }), app.client.invalidate()));
  expect(Object.values(resources())).not.toContain(0);

  await settle(app.client.dispose);
  await rest(0);
  expect(resources()).toEqual(NOTHING);
  const requestCount = api.lines.length;
  await goOnline();
  await elapse(600_000);
  expect(api.lines).toHaveLength(requestCount);
});

it('leaves nothing open while there is no user, or right after a logout', async () => {
  const resources = watchResources();
  let user = 'ada';
  const { client } = createApp({ plugins: plugins(() => user) });
  await rest();
  user = null;
  client.reset();
  client.dispose();
  await rest(0);
  expect(resources()).toEqual(NOTHING);
});

it('stores the last keystroke, and leaves the waiting writes to the next client', async () => {
  const { client } = createApp({ plugins: plugins() });
  await drain(400);
  goOffline();
  await save(client.entity('note', { create: true, parentId: 1 }), { summary: 'Queued' });
  client.entity('note', NOTE).edit({ summary: 'Typed last' });
  client.dispose();
  await rest(0);
  expect(await everything()).toContain('Typed last');

  await goOnline();
  expect(backend.writes).toEqual([]);
  const next = createApp({ plugins: plugins() }, { store: client.store });
  await drain(400);
  expect(backend.writes).toEqual([[`POST ${LIST}`, { summary: 'Queued' }]]);
  expect(next.client.entity('note', NOTE).changes).toEqual({ summary: 'Typed last' });
  next.client.dispose();
});

it('lets a write that is under way end', async () => {
  const { client } = createApp({ plugins: plugins() });
  await drain(400);
  backend.on(`PATCH ${ONE}`, (handle) => (client.dispose(), handle()));
  expect(await save(client.entity('note', NOTE), { summary: 'Sent' })).toMatchObject({ ok: true });
  expect(jest.getTimerCount()).toBe(0);
});

it("never stores the former user's data for the user of the next client", async () => {
  const { client } = createApp({ plugins: plugins() });
  await run(() => client.load('note', NOTE));
  client.dispose();
  const next = createApp({ plugins: plugins(() => 'bob') }, { store: client.store });
  await rest();
  expect(next.client.entity('note', NOTE).value).toBeNull();
  next.client.dispose();
});

it('collects unused data again for the next client of the store', async () => {
  const { client } = createApp({ gcTime: 1000 });
  await run(() => client.load('note', NOTE));
  client.dispose();
  expect(jest.getTimerCount()).toBe(0);
  const next = createApp({ gcTime: 1000 }, { store: client.store });
  await run(() => next.client.load('board', { id: 1 }));
  await elapse(1000);
  expect(client.store.getState().reflorp.records).toEqual([]);
});

it("keeps working under StrictMode when an effect's clean-up disposes of it", async () => {
  const client = createClient({ configuration: { entities, retry: 0, plugins: plugins() } });
  function App() {
    useEffect(() => client.dispose, []);
    return <Container client={client} />;
  }
  const { unmount } = render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
  await drain(400);
  goOffline();
  expect(await save(client.entity('note', NOTE), { summary: 'Queued' })).toMatchObject({ queued: true });
  await settle(unmount);
  await rest(0);
  expect(jest.getTimerCount()).toBe(0);
});
