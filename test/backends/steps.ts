// What an app does with any backend.
import { server as mock } from '../support/api';
import { openTape } from './tape';

/** Lets a test wait for the requests that nothing else waits for, such as a read-back. */
export function watch(fetch) {
  const open = new Set();
  return {
    fetch(url, init) {
      const request = fetch(url, init).finally(() => open.delete(request));
      open.add(request);
      return request;
    },
    async quiet() {
      for (let turn = 0; turn < 8; turn++) {
        if (open.size) turn = 0;
        await Promise.allSettled([...open, new Promise((resolve) => setImmediate(resolve))]);
      }
    },
  };
}

/** A list's ids, once all its pages are loaded. */
export async function readAll(client, name, entry) {
  while (client.list(name, entry).hasMore)
    expect(await client.list(name, entry).more()).toMatchObject({ ok: true });
  return client.list(name, entry).ids.map(Number);
}

/** A numbered page's ids, and how many pages there are. */
export async function readPage(client, name, entry) {
  await client.load(name, entry);
  const { ids, pageCount } = client.list(name, entry);
  return [ids.map(Number), pageCount];
}

/** Sets some paths, and saves. */
export function save(client, name, entry, values) {
  for (const [path, value] of Object.entries(values)) client.entity(name, entry).set(path, value);
  return client.entity(name, entry).save();
}

/** A test whose steps get a client on a tape, and a way to ask the server itself. */
export function play(title, name, connect, steps) {
  it(`works with ${title}`, async () => {
    if (process.env.RECORD) mock.close();
    const tape = openTape(name);
    const { fetch, quiet } = watch(tape.fetch);
    const ask = async (path) => {
      await quiet();
      const response = await tape.fetch(path, { headers: { accept: 'application/json' } });
      return response.ok ? response.json() : response.status;
    };
    await steps(connect(fetch), ask);
    await quiet();
    expect(tape.close()).toEqual([]);
  });
}
