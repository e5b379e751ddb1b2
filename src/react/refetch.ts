// Sends requests through an app's react-refetch `connect`, whose defaults cannot be read from outside.
import { messageOf } from '../entities/failure';
import { JSON_TYPE, type RawResponse, type Send } from '../http/transport';
import type { Fields } from '../paths/json';

interface Meta {
  response?: Response;
}

/** Starts one request from a lazy mapping of react-refetch's. */
export type Fetcher = (mapping: Fields) => void;

/** What a rejection by `handleResponse` says of the body. */
function rejectedContent({ ok }: Response, reason: unknown): Pick<RawResponse, 'text' | 'body'> {
  const { name, cause } = Object(reason) as Error;
  const message = messageOf(reason);
  if (name === 'SyntaxError') return { text: /end of|EOF/.test(message) ? '' : '<' };
  return { body: ok ? { ok: false, message } : (cause ?? { message }) };
}

/** A way to send requests through a fetcher. */
export const sendThrough =
  (fetcher: Fetcher): Send =>
  (url, { method, body, redirect, credentials, headers: { accept, 'content-type': type, ...headers } }) =>
    new Promise((resolve, reject) => {
      // Its headers are merged by exact name, and ours must not hide the app's own defaults.
      if (accept !== JSON_TYPE) headers.Accept = accept as string;
      if (type && type !== JSON_TYPE) headers['Content-Type'] = type;
      // An empty one is left out, so that a form gets its own type.
      if (!type && body) headers['Content-Type'] = '';
      fetcher({
        url,
        method,
        headers,
        body,
        force: true,
        ...(redirect !== 'follow' && { redirect }),
        ...(credentials && { credentials }),
        then(value: unknown, { response }: Required<Meta>) {
          // If `handleResponse` accepts a reply, so do we.
          const { status, headers: received, redirected } = response;
          resolve({
            response: { status: status < 400 ? status : 200, headers: received, url, redirected },
            body: value,
          });
        },
        catch(reason: Error | undefined, { response }: Meta) {
          if (response && reason?.name !== 'TypeError')
            resolve({ response, ...rejectedContent(response, reason) });
          else reject(new Error(messageOf(reason)));
        },
      });
    });
