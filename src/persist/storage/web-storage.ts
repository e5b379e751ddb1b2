// Web Storage, for the little that has to be written at once as a page goes. A browser may refuse any access to it.
import { NAME, parseStored } from './format';

type Area = 'localStorage' | 'sessionStorage';

function attempt<T>(area: Area, work: (storage: Storage) => T): T | undefined {
  try {
    return work(globalThis[area]);
  } catch {
    return undefined;
  }
}

/** The value under a name. */
export const readItem = (area: Area, name: string): unknown =>
  attempt(area, (storage) => parseStored(storage.getItem(`${NAME}:${name}`))) ?? undefined;

/** Stores a value under a name, or removes the name. Returns whether that has worked. */
export function writeItem(area: Area, name: string, value?: unknown): boolean {
  const key = `${NAME}:${name}`;
  const write = (storage: Storage): true => {
    if (value === undefined) storage.removeItem(key);
    else storage.setItem(key, JSON.stringify(value));
    return true;
  };
  return attempt(area, write) ?? false;
}

/** What follows `prefix` in each name of `localStorage` that starts with it. */
export function namesAfter(prefix: string): string[] {
  const start = `${NAME}:${prefix}`;
  const keys = attempt('localStorage', (storage) =>
    Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? ''),
  );
  return (keys ?? []).filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
}
