/** @jest-environment node */
// Runtimes that lack part of the web, as React Native does.
import { createClient } from 'reflorp';

const clientWith = (fetch, options?) =>
  createClient({ configuration: { entities: { note: {} }, retry: 0, request: { fetch }, ...options } });

/** Runs `action` without a global. */
async function without(name, action) {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, name);
  delete globalThis[name];
  try {
    return await action();
  } finally {
    Object.defineProperty(globalThis, name, descriptor);
  }
}

/** What a `fetch` on top of `XMLHttpRequest` gives: the last URL, and no `redirected`. */
const replyFrom = (url, body) => ({
  url,
  status: 200,
  headers: new Headers(),
  text: async () => JSON.stringify(body),
  arrayBuffer: async () => Buffer.from(JSON.stringify(body)),
});

it('reads a reply without TextDecoder', async () => {
  const client = clientWith(async () => replyFrom('', { id: 1, title: 'Blåbær' }));
  expect((await without('TextDecoder', () => client.load('note', { id: 1 }))).title).toBe('Blåbær');
});

it('pages without process', async () => {
  const result = await without('process', async () => {
    const client = clientWith(async (url) => replyFrom('', [{ id: url.length }]));
    await client.load('notes');
    return client.list('notes').more();
  });
  expect(result.value).toHaveLength(2);
});

describe('a fetch that follows every redirect', () => {
  const del = (id, url, options?) =>
    clientWith(async () => replyFrom(url, {}), options)
      .entity('note', { id })
      .del();

  it('fails a write that has ended at the login page', async () => {
    expect((await del(1, 'https://example.com/login?next=/notes/1')).failure.message).toContain('redirected');
  });

  it.each([
    [1, 'https://example.com/notes/1', ''],
    [1, 'https://example.com/api/notes/1?key=2', ''],
    ["å b's", 'https://example.com/v1/notes/%C3%A5%20b%27s', 'https://EXAMPLE.com:443/v1'],
  ])('takes the reply for %s from %s', async (id, url, baseUrl) => {
    expect((await del(id, url, { baseUrl })).ok).toBe(true);
  });
});
