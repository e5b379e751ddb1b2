// Holds a session's files in memory. The slice has only a text mark for each file, and the file is freed with its mark.
import { type Host, onAction, perUser } from '../core/host';
import type { Fields } from '../core/json/json';
import { FILE, fileDetailsIn, marksIn, replaceMarks, uniqueText } from '../core/json/marks';

/** A save with files. */
export interface Transfer {
  readonly controller: AbortController;
  /** Why the transfer was aborted. Not every runtime supports `signal.reason`. */
  error?: Error;
  progress?: number;
}

/** One session's files and uploads. */
interface Vault {
  /** The files, by their marks. */
  readonly files: Map<string, Blob>;
  /**
   * The result of `uploadFirst` for each file, by its mark and then the draft's key. It is kept until the save
   * succeeds.
   */
  readonly uploaded: Map<string, Map<string, unknown>>;
  /** The transfers, by their write's stamp. */
  readonly transfers: Map<number, Transfer>;
}

/** The same file always gets the same mark, so that editing an array does not change the files that stay in it. */
const marks = new WeakMap<Blob, string>();

/** The present session's vault. */
export const vaultOf = perUser('files', (): Vault => ({
  files: new Map(),
  uploaded: new Map(),
  transfers: new Map(),
}));

/**
 * Frees the files that no draft refers to. It waits until no write is pending, since a write may use other files, such
 * as those that its schema has made.
 */
function sweep(host: Host): void {
  const { files, uploaded, transfers } = vaultOf(host);
  const { drafts, writes } = host.slice;
  if (writes.length) return;
  const held = new Set(marksIn(FILE, drafts).map(([, mark]) => mark));
  for (const map of [files, uploaded]) for (const mark of map.keys()) if (!held.has(mark)) map.delete(mark);
  transfers.clear();
}

/** Keeps a file, and gives its mark. */
export function hold(host: Host, file: Blob): string {
  const { files } = vaultOf(host);
  const { name = 'blob', size, type } = file as Partial<File>;
  const mark = marks.get(file) ?? uniqueText(FILE) + JSON.stringify({ name, size, type });
  if (!files.size) {
    let seen = host.slice;
    const stop = onAction(host, () => {
      const { slice } = host;
      if (slice.drafts !== seen.drafts || slice.writes !== seen.writes) sweep(host);
      seen = slice;
      if (!vaultOf(host).files.size) stop();
    });
  }
  marks.set(file, mark);
  files.set(mark, file);
  return mark;
}

/**
 * The name, size and type of a file that was lost in a page reload. In a draft, `toJSON` turns it back into its mark.
 */
const lostFile = (mark: string): Fields =>
  Object.defineProperty(JSON.parse(fileDetailsIn(mark)) as Fields, 'toJSON', { value: () => mark });

/** A value with its files in the place of their marks. */
export const reveal = <T>(host: Host, value: T): T =>
  replaceMarks(FILE, value, (mark) => vaultOf(host).files.get(mark) ?? lostFile(mark));

/** The files in a value, by their marks. The vault must still hold all of them. */
export const filesIn = (host: Host, value: unknown): Map<string, Blob> =>
  new Map(marksIn(FILE, value).map(([, mark]) => [mark, vaultOf(host).files.get(mark) as Blob]));

/** The total size of some files, in bytes. */
export const sizeOf = (files: Map<string, Blob>): number =>
  [...files.values()].reduce((sum, { size }) => sum + size, 0);
