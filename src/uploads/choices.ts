// What a file field may take, and what it goes back to.
import { nestedId, rowsById } from '../conventions/row-ids';
import { hasToJson, isArray, isFile, own } from '../paths/json';
import type { Path } from '../paths/path';

/** A file, or what a restored draft has left of one. A `Blob` has no name. */
export type Chosen = Pick<File, 'size' | 'type'> & { name?: string };

/** Which files a field takes. */
interface Limits {
  accept?: string;
  maxSize?: number;
}

/** Whether a draft's value is a file, as opposed to what the server shows for one. */
export const isChosen = (value: unknown): value is Chosen => isFile(value) || hasToJson(value);

/** A size for users. */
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

/** What is saved for a path of a draft, whose rows may have moved. */
export function savedAt(saved: unknown, draft: unknown, [key, ...rest]: Path): unknown {
  if (key === undefined) return saved;
  const next = own(draft, key);
  const byId = isArray(saved) && saved.some(nestedId) ? rowsById(saved) : undefined;
  return savedAt(byId ? byId.get(nestedId(next)) : own(saved, key), next, rest);
}
