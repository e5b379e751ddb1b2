// Sends a save that has files as one `multipart/form-data` request.
import type { Dialect } from '../core/entities/dialect';
import type { Uploads } from '../core/entities/uploads';
import { bodyOf } from '../core/http/envelope';
import { isObject } from '../core/json/json';
import { type Part, bodyParts } from './parts';
import { withSupport } from './support';
import { abortable, sendBody } from './transfer';
import { filesIn, reveal, sizeOf } from './vault';

/**
 * Builds the body. `FormData` would turn a text's line breaks into CRLF, so such a body is built as a `Blob`, which
 * keeps them and does not read the files into memory either.
 */
function toForm(parts: Part[]): FormData | Blob {
  if (!parts.some(([, value]) => typeof value === 'string' && /[\r\n]/.test(value))) {
    const form = new FormData();
    for (const [name, value] of parts) form.append(name, value);
    return form;
  }
  const boundary = `${Math.random()}${Math.random()}`;
  const chunks = parts.flatMap(([name, value]) => {
    const { name: fileName = 'blob', type } = value as Partial<File>;
    const file = `; filename="${fileName.replace(/["\r\n]/g, encodeURIComponent)}"\r\nContent-Type: ${type || 'application/octet-stream'}`;
    const head = `Content-Disposition: form-data; name="${name}"${typeof value === 'string' ? '' : file}`;
    return [`--${boundary}\r\n${head}\r\n\r\n`, value, '\r\n'];
  });
  return new Blob([...chunks, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}

/**
 * Sends a save that has files as `multipart/form-data`, in the format that the dialect's backend parses. A save without
 * files is still sent as JSON.
 * @example note: { uploads: multipart() }
 */
export const multipart = (): Uploads =>
  withSupport((sender, fields, save) => {
    const { host, target, connection } = sender;
    const { entity, kind } = target;
    const { dialect: given = {}, request: options = {} } = entity.options;
    // PHP parses a multipart body only in a POST, so an update is sent as a POST with `_method`.
    const isDisguised = given.multipart === 'php' && kind !== 'create';
    const dialect: Dialect = {
      ...given,
      ...(isDisguised && { updateMethod: 'POST' }),
      writeRecord(record, context) {
        const body = bodyOf(given, record, context) ?? record;
        if (!isObject(body)) return body;
        const parts = bodyParts(body, entity, context);
        if (isDisguised) parts.unshift(['_method', given.updateMethod ?? 'PATCH']);
        return toForm(parts);
      },
    };
    const size = sizeOf(filesIn(host, fields));
    return abortable(sender, () =>
      sendBody(sender, options, { size, share: (fraction) => fraction }, (request, signal) =>
        save(
          { ...target, entity: { ...entity, options: { ...entity.options, dialect, request } } },
          reveal(host, fields),
          { ...connection, signal },
        ),
      ),
    );
  });
