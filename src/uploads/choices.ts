// Checks the files chosen in a file field, and finds the saved value to restore when one is removed.
import { plainType, typesOfFile } from '../core/conventions/browsers/file-types';
import { nestedId, rowsById } from '../core/conventions/row-ids';
import { type Messages, say } from '../core/entities/messages';
import { formatSize } from '../core/helpers/file-size';
import { hasToJson, isArray, isFile, own } from '../core/json/json';
import type { Path } from '../core/json/path';

/** A file, or the name, size and type that a restored draft still has of a file. A `Blob` has no name. */
export type Chosen = Pick<File, 'size' | 'type'> & { name?: string };

/** Which files a field takes. */
interface Limits {
  accept?: string;
  maxSize?: number;
}

/** Whether a draft's value is a chosen file, as opposed to the server's value for a saved file, such as a URL. */
export const isChosen = (value: unknown): value is Chosen => isFile(value) || hasToJson(value);

/** A browser only suggests `accept`: the user can still choose, or drop, any file. */
function isAccepted({ name, type }: File, accept: string): boolean {
  const types = typesOfFile({ name, type });
  return accept.split(',').some((item) => {
    const kind = item.trim().toLowerCase();
    if (kind.startsWith('.')) return name.toLowerCase().endsWith(kind);
    return kind.endsWith('*')
      ? types.some((each) => each.startsWith(kind.replace(/\*.*/, '')))
      : types.includes(plainType(kind));
  });
}

/** A size as the user reads it. */
export const sizeText = (bytes: number, messages: Messages | undefined): string =>
  say(messages, 'fileSize', { bytes }) ?? formatSize(bytes);

/** A file's name, or the word for a file that has none. */
export const nameOf = ({ name }: Chosen, messages: Messages | undefined): string =>
  name ?? say(messages, 'file') ?? 'File';

/** Why a field does not take a file. */
export function problemOf(
  file: File,
  { accept, maxSize = Infinity }: Limits,
  messages?: Messages,
): string | undefined {
  const { name, size } = file;
  if (accept && !isAccepted(file, accept))
    return say(messages, 'fileType', { name }) ?? `${name} is not of a type that is accepted.`;
  if (size <= maxSize) return undefined;
  const limit = sizeText(maxSize, messages);
  return say(messages, 'fileTooLarge', { name, limit }) ?? `${name} is too large. The limit is ${limit}.`;
}

/**
 * The saved value for a path of a draft. Rows are matched by id where they have ids, since the draft may have moved
 * them.
 */
export function savedAt(saved: unknown, draft: unknown, [key, ...rest]: Path): unknown {
  if (key === undefined) return saved;
  const next = own(draft, key);
  const byId = isArray(saved) && saved.some(nestedId) ? rowsById(saved) : undefined;
  return savedAt(byId ? byId.get(nestedId(next)) : own(saved, key), next, rest);
}
