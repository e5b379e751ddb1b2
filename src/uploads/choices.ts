// Checks the files chosen in a file field, and finds the saved value to restore when one is removed.
import { nestedId, rowsById } from '../conventions/row-ids';
import { hasToJson, isArray, isFile, own } from '../paths/json';
import type { Path } from '../paths/path';

/** A file, or the name, size and type that a restored draft still has of a file. A `Blob` has no name. */
export type Chosen = Pick<File, 'size' | 'type'> & { name?: string };

/** Which files a field takes. */
interface Limits {
  accept?: string;
  maxSize?: number;
}

/** Whether a draft's value is a chosen file, as opposed to the server's value for a saved file, such as a URL. */
export const isChosen = (value: unknown): value is Chosen => isFile(value) || hasToJson(value);

/** Formats a size for users, such as "1.5 MB". */
export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), 3);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

/** A browser only suggests `accept`: the user can still choose, or drop, any file. */
function isAccepted({ name, type }: File, accept: string): boolean {
  return accept.split(',').some((item) => {
    const kind = item.trim().toLowerCase();
    if (kind.startsWith('.')) return name.toLowerCase().endsWith(kind);
    return kind.endsWith('*') ? type.startsWith(kind.replace(/\*.*/, '')) : type === kind;
  });
}

/** Why a field does not take a file. */
export function problemOf(file: File, { accept, maxSize = Infinity }: Limits): string | undefined {
  if (accept && !isAccepted(file, accept)) return `${file.name} is not of a type that is accepted.`;
  return file.size > maxSize ? `${file.name} is too large. The limit is ${formatSize(maxSize)}.` : undefined;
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
