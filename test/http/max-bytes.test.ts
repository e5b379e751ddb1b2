import { createClient } from 'reflorp';

const bytesOf = (text) => new TextEncoder().encode(text);

/** Loads a board from a `fetch` that answers with some chunks, one each time that it is asked for more. */
async function load(nextChunk, request = {}, headers = {}) {
  const seen = { requests: 0, chunks: 0, signal: undefined };
  const fetch = async (_, { signal }) => {
    Object.assign(seen, { requests: seen.requests + 1, signal });
    const pull = (controller) => {
      const chunk = nextChunk(seen.chunks++);
      return chunk ? controller.enqueue(chunk) : controller.close();
    };
    return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), { headers });
  };
  const client = createClient({ configuration: { entities: { board: {} }, request: { fetch, ...request } } });
  return { seen, result: await client.entity('board', { id: 1 }).refresh() };
}

it('stops an endless reply at 100 MB, and does not ask again', async () => {
  const megabyte = new Uint8Array(1_000_000);
  const { seen, result } = await load(() => megabyte);
  expect(result.failure).toMatchObject({
    kind: 'parse',
    status: 200,
    message: expect.stringMatching(/more than 100000000 bytes.*request.maxBytes/),
  });
  expect([seen.chunks, seen.requests, seen.signal.aborted]).toEqual([101, 1, true]);
});

it('reads nothing of a reply whose Content-Length is too large', async () => {
  const { seen, result } = await load(() => bytesOf('x'), { maxBytes: 10 }, { 'content-length': '11' });
  expect([result.failure.kind, seen.chunks]).toEqual(['parse', 0]);
});

it.each([
  [22, true],
  [21, false],
  [Infinity, true],
])('counts bytes against a limit of %d, also where a chunk splits a letter', async (maxBytes, ok) => {
  const bytes = bytesOf('{"id":1,"title":"é!"}');
  const { result } = await load((index) => index < bytes.length && bytes.slice(index, index + 1), {
    maxBytes,
  });
  expect([bytes.length, result.ok, result.value?.title]).toEqual([22, ok, ok ? 'é!' : undefined]);
});

it('refuses a large reply that cannot be streamed', async () => {
  const fetch = async () => ({
    status: 200,
    headers: new Headers(),
    arrayBuffer: async () => bytesOf('{"id":1}'),
  });
  const client = createClient({
    configuration: { entities: { board: {} }, request: { fetch, maxBytes: 7 } },
  });
  await expect(client.load('board', { id: 1 })).rejects.toMatchObject({ kind: 'parse' });
});

it.each([0, '5 MB'])('refuses the limit %j', (maxBytes) => {
  expect(() => createClient({ configuration: { entities: {}, request: { maxBytes } } })).toThrow(
    '"maxBytes" must be a number',
  );
});
