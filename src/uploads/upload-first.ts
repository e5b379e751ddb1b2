// Uploads each file in its own request, and then saves the record with the upload's result in place of the file.
import { findErrors } from '../core/conventions/error-shapes';
import type { Reply } from '../core/entities/dialect';
import { fail } from '../core/entities/failure';
import { assertOption } from '../core/entities/options';
import type { Uploads } from '../core/entities/uploads';
import { withBase } from '../core/entities/urls/query';
import { type Sender, sendBeside } from '../core/host';
import { contextOf } from '../core/http/context';
import { describeMissing } from '../core/http/envelope';
import { refused } from '../core/http/errors';
import { toUrl } from '../core/http/links';
import { isText } from '../core/http/text';
import { isOk, toBody } from '../core/http/transport';
import { toJson } from '../core/json/json';
import { FILE, replaceMarks } from '../core/json/marks';
import { getIn, parsePath } from '../core/json/path';
import { withSupport } from './support';
import { abortable, sendBody } from './transfer';
import { filesIn, sizeOf, vaultOf } from './vault';

/** What {@link uploadFirst} gives the app's function, beside the file. */
export interface UploadContext {
  /**
   * Sends a request, by default a POST, and throws unless it succeeds. A path goes after `baseUrl`. Only the origin of
   * `baseUrl` gets the configured headers and credentials.
   */
  send: <Body = unknown>(
    url: string,
    request?: { method?: string; body?: unknown; headers?: Record<string, string> },
  ) => Promise<Reply & { body: Body }>;
  /** Aborts when the upload is cancelled. Pass it on if you upload with a storage service's own client. */
  signal: AbortSignal;
}

/** Sends one file, and returns what is saved in its place. */
type Upload = (file: File, context: UploadContext) => unknown;

/** An endpoint that takes a file as form data. */
type UploadEndpoint = {
  /** A URL, or a path that goes after `baseUrl`. `../files` lies beside `baseUrl`. */
  url: string;
  /** The name of the form's part that has the file. */
  field: string;
  /** The dotted path in the reply of what is saved in the file's place: `'data.id'`. */
  pick: string;
};

function postTo({ url, field, pick }: UploadEndpoint): Upload {
  assertOption(
    [url, field, pick].every((each) => typeof each === 'string'),
    "uploadFirst takes a function, or { url: '/files', field: 'file', pick: 'data.id' }.",
  );
  return async (file, { send }) => {
    const form = new FormData();
    form.append(field, file);
    const { body, status } = await send(url, { body: form });
    const picked = getIn(body, parsePath(pick));
    if (picked !== undefined) return picked;
    throw fail(
      'parse',
      `POST ${url} answered with ${describeMissing(body, pick)}. Check uploadFirst's pick.`,
      { status, method: 'POST', url, body },
    );
  };
}

function sendFor(sender: Sender, size: number, share: (fraction: number) => number): UploadContext['send'] {
  const { target, connection } = sender;
  const { baseUrl = '', dialect, request: configured = {} } = target.entity.options;
  return (path, { method = 'POST', body: given, headers } = {}) => {
    const url = /^(\w+:)?\/\//.test(path) ? path : withBase(baseUrl, path.replace(/^\.\./, '/..'));
    const body = toBody(given);
    const isOurs = toUrl(url).origin === toUrl(baseUrl).origin;
    const options = isOurs
      ? configured
      : { fetch: configured.fetch, timeout: configured.timeout, maxBytes: configured.maxBytes };
    const own = isOurs ? connection : { ...connection, send: undefined };
    // A request with a JSON body, such as one for a signed URL, does not count towards the progress.
    const sent = { size, share: typeof body === 'object' ? share : (): number => 0 };
    return sendBody({ ...sender, connection: own }, options, sent, async (request, signal) => {
      const reply = await sendBeside(
        { ...own, signal },
        () => ({
          method,
          url,
          body,
          contentType: new Headers(headers).get('content-type'),
          takesText: true,
          isText,
          headers: { ...(isOurs && dialect?.headers?.(contextOf(target, { method }))), ...headers },
        }),
        { ...target.entity.options, request },
      );
      if (isOk(reply)) return reply as never;
      // Drop the field errors, since they are about the upload's request and not about the record.
      const error = refused(reply, { method, url }, findErrors(reply)?.value);
      throw fail('http', error.message, { ...error, code: error.refusal.code ?? null });
    });
  };
}

/**
 * Calls `upload` for each file first, and saves its result in place of the file. If the save is then refused, the next
 * save does not upload the file again.
 * @example uploads: uploadFirst({ url: '/files', field: 'file', pick: 'data.id' })
 * @example uploads: uploadFirst(async (file, { send }) => (await send('/uploads', { body: file })).body)
 */
export const uploadFirst = (given: Upload | UploadEndpoint): Uploads => {
  const upload = typeof given === 'function' ? given : postTo(given);
  return withSupport(async (sender, fields, save) => {
    const { host, connection } = sender;
    const { key } = sender.target;
    const { uploaded } = vaultOf(host);
    const files = filesIn(host, fields);
    const total = sizeOf(files) || 1;
    let done = 0;
    for (const [mark, blob] of files) {
      const { size, type } = blob;
      const results = uploaded.get(mark) ?? new Map<string, unknown>();
      uploaded.set(mark, results);
      const file = 'name' in blob ? (blob as File) : new File([blob], 'blob', { type });
      const send = sendFor(sender, size, (fraction) => (done + fraction * size) / total);
      const result = await abortable(sender, (signal) => results.get(key) ?? upload(file, { send, signal }));
      results.set(key, toJson(result, ["uploadFirst's result"]));
      done += size;
    }
    const saved = replaceMarks(FILE, fields, (mark) => uploaded.get(mark)?.get(key));
    const reply = await save(sender.target, saved, connection);
    for (const mark of files.keys()) uploaded.get(mark)?.delete(key);
    return reply;
  });
};
