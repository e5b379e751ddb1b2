// In random histories, each request that reaches `fetch` has exactly one event, and no event has a secret.
import { deepStrictEqual, doesNotMatch } from 'node:assert';
import fc from 'fast-check';
import { inspect } from 'reflorp/devtools';
import { one } from 'reflorp/relations';
import { uploadFirst } from 'reflorp/uploads';
import * as urls from '../../src/devtools/recording/urls';
import { Recorder } from '../../src/devtools/recording/recorder';
import { elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';
import { takeLogs } from '../support/console';
import { file } from '../uploads/support';

const SECRET = 'hunter two';

/** What the server may make of a request. Its errors quote the secret. */
const FATES = {
  ok: ({ url }) =>
    Response.json(
      /\/\d/.test(url) || url === '/files'
        ? { id: Number(/\d+/.exec(url)?.[0] ?? 1), owner: 7 }
        : [{ id: 1, owner: 8 }, { id: 2 }],
    ),
  empty: () => new Response(null, { status: 204 }),
  refused: () => Response.json({ errors: { pin: [`${SECRET} is too short`] } }, { status: 422 }),
  lapsed: () => Response.json({}, { status: 401 }),
  busy: () => Response.json({}, { status: 503 }),
  html: () => new Response('<html>'),
  dropped: () => Promise.reject(new TypeError('lost')),
};

const ACTIONS = {
  mount: ({ app, mounted }, id) =>
    mounted.push(app.entity('note', { id, load: true, include: ['owner'], poll: 5000 })),
  search: ({ app, mounted }) => mounted.push(app.list('notes', { load: true, query: { api_key: SECRET } })),
  unmount: ({ mounted }) => mounted.pop()?.unmount(),
  more: ({ app }) => app.client.list('notes').more(),
  save: ({ note }, id) => (note(id).edit({ text: id, pin: SECRET }), note(id).save()),
  checkTyped: ({ note }, id) => (
    note(id).set('pin', SECRET),
    note(id).call('check', { query: { guess: SECRET } })
  ),
  upload: ({ note }, id) => (note(id).set('image', file()), note(id).save()),
  create: ({ app }) => app.client.entity('note', { create: true }).save(),
  remove: ({ note }, id) => note(id).del(),
  logIn: ({ app }) => app.client.request('/login', { method: 'POST', body: { password: SECRET } }),
  logOut: ({ app }) => app.client.reset(),
};

async function play(steps) {
  const [fetched, waiting, events, mounted] = [[], [], [], []];
  const fetch = (url, { method }) =>
    new Promise((resolve) => {
      fetched.push(`${method} ${url.replace(/\?.*/, '')}`);
      waiting.push((fate) => resolve(FATES[fate]({ url })));
    });
  const uploads = uploadFirst({ url: '/files', field: 'file', pick: 'id' });
  const app = createApp({
    retry: 2,
    request: { fetch, headers: { authorization: SECRET }, onUnauthorized: () => undefined },
    entities: { user: {}, note: { secret: ['pin'], uploads, relations: { owner: one('user') } } },
  });
  inspect(app.client, (event) => events.push(event));
  const world = { app, mounted, note: (id) => app.client.entity('note', { id }) };
  const of = (type) => events.filter((event) => event.type === type);
  try {
    for (const { kind, id } of steps) {
      if (kind === 'wait') await elapse([300, 6000, 31_000][id - 1]);
      else if (kind in FATES) await settle(() => waiting.splice(id % waiting.length, 1)[0]?.(kind));
      // The hooks render inside an `act` of their own.
      else {
        ACTIONS[kind](world, id);
        await settle();
      }
      const reported = of('request').map(({ method, url }) => `${method} ${url.replace(/\?.*/, '')}`);
      deepStrictEqual(reported, fetched, 'the events differ from the requests');
      doesNotMatch(JSON.stringify(events), /hunter/, 'an event has a secret');
    }
  } finally {
    for (const { unmount } of mounted) unmount();
    await settle(() => app.client.reset());
    await settle(() => waiting.forEach((answer) => answer('dropped')));
    await elapse(31_000);
    // A random server earns advice about its dialect, and the methods are called outside `act`.
    takeLogs();
  }
  const ids = (type) =>
    of(type)
      .map(({ id }) => id)
      .sort((a, b) => a - b);
  deepStrictEqual(ids('reply'), ids('request'), 'a request has not exactly one reply');
}

const kinds = [...Object.keys(ACTIONS), ...Object.keys(FATES), 'ok', 'ok', 'ok', 'wait'];
const steps = fc.array(fc.record({ kind: fc.constantFrom(...kinds), id: fc.integer({ min: 1, max: 3 }) }), {
  minLength: 10,
  maxLength: 40,
});
const property = fc.asyncProperty(steps, play);
const fault = async () => (await fc.check(property, { seed: 1, endOnFailure: true })).errorInstance?.message;

beforeEach(() => fakeTime());

it(
  'has one event for each request, and no secret in any',
  () =>
    fc.assert(property, {
      numRuns: Number(process.env.HISTORIES ?? 200),
      seed: Number(process.env.SEED ?? 1),
    }),
  3_600_000,
);

it('notices a request without an event', async () => {
  const { trace } = Recorder.prototype;
  jest.spyOn(Recorder.prototype, 'trace').mockImplementation(function (target, cause) {
    return cause.reason === 'include' ? undefined : trace.call(this, target, cause);
  });
  expect(await fault()).toMatch(/differ from the requests/);
});

it('notices a secret in a URL', async () => {
  jest.spyOn(urls, 'withoutSecrets').mockImplementation((_, __, text) => text);
  expect(await fault()).toMatch(/has a secret/);
});
