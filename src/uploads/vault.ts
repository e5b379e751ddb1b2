// Holds a session's files in memory, for as long as the slice has their marks.
import type { Engine } from '../engine/engine';
import { perSession } from '../engine/session';
import type { Fields } from '../paths/json';
import { FILE, marksIn, replaceMarks, uniqueText } from '../paths/marks';

/** A save with files. */
export interface Transfer {
  readonly controller: AbortController;
  /** Why it was aborted. Not every runtime's signal can tell. */
  error?: Error;
  progress?: number;
}

/** What one session has of files. */
interface Vault {
  /** By their marks. */
  readonly files: Map<string, Blob>;
  /** What `uploadFirst` has got for a file, by its mark and the draft's key, until that is saved. */
  readonly uploaded: Map<string, Map<string, unknown>>;
  /** By the write's stamp. */
  readonly transfers: Map<number, Transfer>;
}

/** A file keeps its mark, so that an array can be edited around it. */
const marks = new WeakMap<Blob, string>();

/** The present session's vault. */
export const vaultOf = perSession('files', (): Vault => ({
  files: new Map(),
  uploaded: new Map(),
  transfers: new Map(),
}));

/** Frees the files that no draft has. A pending write may have others, such as those that its schema has made. */
function sweep(engine: Engine): void {
  const { files, uploaded, transfers } = vaultOf(engine);
  const { drafts, writes } = engine.slice;
  if (writes.length) return;
  const held = new Set(marksIn(FILE, drafts).map(([, mark]) => mark));
  for (const map of [files, uploaded]) for (const mark of map.keys()) if (!held.has(mark)) map.delete(mark);
  transfers.clear();
}

/** Keeps a file, and gives its mark. */
export function hold(engine: Engine, file: Blob): string {
  const { files } = vaultOf(engine);
  const { name = 'blob', size, type } = file as Partial<File>;
  const mark = marks.get(file) ?? uniqueText(FILE) + JSON.stringify({ name, size, type });
  if (!files.size) {
    let seen = engine.slice;
    const stop = engine.store.subscribe(() => {
      const { slice } = engine;
      if (slice.drafts !== seen.drafts || slice.writes !== seen.writes) sweep(engine);
      seen = slice;
      if (!vaultOf(engine).files.size) stop();
    });
  }
  marks.set(file, mark);
  files.set(mark, file);
  return mark;
}

/** What is left of a file after a page's reload. Put back into a draft, it is its mark again. */
const lostFile = (mark: string): Fields =>
  Object.defineProperty(JSON.parse(mark.slice(mark.indexOf('{'))) as Fields, 'toJSON', { value: () => mark });

/** A value with its files in the place of their marks. */
export const reveal = <T>(engine: Engine, value: T): T =>
  replaceMarks(FILE, value, (mark) => vaultOf(engine).files.get(mark) ?? lostFile(mark));

/** The files of a value whose marks are all held, by those marks. */
export const filesIn = (engine: Engine, value: unknown): Map<string, Blob> =>
  new Map(marksIn(FILE, value).map(([, mark]) => [mark, vaultOf(engine).files.get(mark) as Blob]));

/** The bytes of some files. */
export const sizeOf = (files: Map<string, Blob>): number =>
  [...files.values()].reduce((sum, { size }) => sum + size, 0);
