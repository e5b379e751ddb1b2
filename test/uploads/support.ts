import { File } from 'node:buffer';
import { multipart } from 'reflorp/uploads';
import { createApp } from '../support/app';

export const URL = '/boards/1/notes/1';
export const PATCH = `PATCH ${URL}`;

export const file = (name = 'a.png', type = 'image/png', content = `Bytes of ${name}`) =>
  new File([content], name, { type });

/** Only by `fetch` does msw see an abort. test/browser has the other way. */
export const byFetch = { fetch: (url, init) => fetch(url, init) };

export const createUploadApp = (note = {}, options = {}, setUp?) =>
  createApp(
    {
      request: byFetch,
      entities: { board: {}, note: { parent: 'board', uploads: multipart(), ...note } },
      ...options,
    },
    setUp,
  );

/** A multipart request's parts, with a file as its name and content. */
export async function partsOf({ text, headers }) {
  const parts = [...(await new Response(text, { headers }).formData())];
  return Promise.all(
    parts.map(async ([name, value]) =>
      typeof value === 'string' ? `${name}=${value}` : `${name}=<${value.name}: ${await value.text()}>`,
    ),
  );
}
