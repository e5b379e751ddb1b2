// Sends requests through an app's react-refetch `connect`, whose defaults cannot be read from outside.
import { messageOf } from '../core/entities/failure';
import { JSON_TYPE, type RawResponse, type Send } from '../core/http/transport';
import type { Fields } from '../core/json/json';

interface Meta {
  response?: Response;
}

/** Starts one request from a lazy mapping of react-refetch's. */
export type Fetcher = (mapping: Fields) => void;

/** Reconstructs a reply's body from the error with which react-refetch's `handleResponse` rejected it. */
function rejectedContent({ ok }: Response, reason: unknown): Pick<RawResponse, 'text' | 'body'> {
  const { name, cause } = Object(reason) as Error;
  const message = messageOf(reason);
  if (name === 'SyntaxError') return { text: /end of|EOF/.test(message) ? '' : '<' };
  return { body: ok ? { ok: false, message } : (cause ?? { message }) };
}

/** Makes a `Send` function that sends requests through a fetcher. */
export const sendThrough =
  (fetcher: Fetcher): Send =>
  (url, { method, body, redirect, credentials, headers: { accept, 'content-type': type, ...headers } }) =>
    new Promise((resolve, reject) => {
      // react-refetch merges headers by exact name. Leave out our JSON defaults, so that the app's own defaults apply.
      if (accept !== JSON_TYPE) headers.Accept = accept as string;
      if (type && type !== JSON_TYPE) headers['Content-Type'] = type;
      // react-refetch leaves out an empty header, which lets the browser set the content type of a `FormData`.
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
