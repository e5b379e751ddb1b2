// Plays back what a real server answered, to exactly the requests that it got. With RECORD, it asks that server.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';

const KEPT_HEADERS = ['content-type', 'location', 'link', 'x-total-count'];
const ORIGIN = 'http://localhost';

/** Asks a live server, whose own origin is the page's as far as the app can tell. */
export const liveFetch =
  (origin, headers = {}) =>
  async (url, init = {}) => {
    const { pathname, search } = new URL(url, ORIGIN);
    const response = await fetch(origin + pathname + search, {
      ...init,
      headers: { ...init.headers, ...headers },
    });
    const local = (text) => text.replaceAll(origin, ORIGIN).replaceAll(origin.replaceAll('/', '\\/'), ORIGIN);
    const kept = KEPT_HEADERS.filter((name) => response.headers.has(name));
    return new Response(local(await response.text()) || null, {
      status: response.status,
      headers: kept.map((name) => [name, local(response.headers.get(name))]),
    });
  };

/** The SHA-256 of a file. */
export const hashOf = async (file) =>
  createHash('sha256')
    .update(new Uint8Array(await file.arrayBuffer()))
    .digest('hex');

/** A body as a text that is the same in each run. */
async function spell(body) {
  if (typeof body === 'string') return body;
  if (body instanceof File) return `<${body.name} ${body.type} ${await hashOf(body)}>`;
  const parts = [...(await new Response(body).formData())];
  return JSON.stringify(
    await Promise.all(parts.map(async ([name, value]) => `${name}=${await spell(value)}`)),
  );
}

/** `RECORD={"rails":{"origin":"http://127.0.0.1:3001","headers":{}}}` records anew, from a server with fresh data. */
export function openTape(name) {
  const file = `test/fixtures/tapes/${name}.json`;
  const live = JSON.parse(process.env.RECORD ?? '{}')[name];
  const exchanges = live ? [] : JSON.parse(readFileSync(file, 'utf8'));
  return {
    async fetch(url, init = {}) {
      const request = [init.method ?? 'GET', url.replace(/^http:\/\/[^/]+/, ''), await spell(init.body ?? '')]
        .join(' ')
        .trim();
      if (live) {
        const response = await liveFetch(live.origin, live.headers)(url, init);
        const { status, headers } = response;
        exchanges.push({
          request,
          status,
          headers: Object.fromEntries(headers),
          body: await response.clone().text(),
        });
        return response;
      }
      const index = exchanges.findIndex((each) => each.request === request);
      if (index < 0) throw new Error(`${name} never got ${request}`);
      const [{ body, status, headers }] = exchanges.splice(index, 1);
      return new Response(body || null, { status, headers });
    },
    /** Gives the requests that were not made. */
    close() {
      if (!live) return exchanges.map(({ request }) => request);
      writeFileSync(file, `[\n${exchanges.map((each) => JSON.stringify(each)).join(',\n')}\n]\n`);
      return [];
    },
  };
}
