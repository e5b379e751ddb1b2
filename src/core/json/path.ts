// Reads and writes JSON by path, without changing what it is given.
import { hasKeys, pickBy, setOwn } from '../helpers/objects';
import { type Fields, MAX_DEPTH, equal, isArray, isContainer, isObject, own } from './json';

/** A path, split into its keys. */
export type Path = readonly string[];

/** How far past an array's end a path may point. Without a limit, one input's name could allocate gigabytes. */
const MAX_GAP = 10_000;

/** Whether a key is an array's index. */
export const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key);

/** Splits `items[0].text` or `items.0.text` into keys. The empty path is the value itself. */
export const parsePath = (path: string | number = ''): Path => `${path}`.match(/[^.[\]]+/g) ?? [];

/** Whether `path` is `prefix`, or lies under it. */
export const startsWith = (path: Path, prefix: Path): boolean => prefix.every((key, i) => key === path[i]);

/** Whether a change at one path changes the value at the other. */
export const overlaps = (a: Path, b: Path): boolean => startsWith(a, b) || startsWith(b, a);

/** The value at a path, or `undefined`. */
export const getIn = (root: unknown, path: Path): unknown => path.reduce(own, root);

/**
 * A copy of `root` with `value` at `path`; `undefined` removes the key. Calls that share a `copies` set copy each
 * object or array only once, and then change the copy in place.
 */
export function setIn(root: unknown, path: Path, value: unknown, copies = new Set<unknown>()): unknown {
  const refuse = (why: string): never => {
    throw new TypeError(`The path "${path.slice(0, 9).join('.')}" cannot be set: ${why}.`);
  };
  if (path.length > MAX_DEPTH) refuse(`it has more than ${MAX_DEPTH} keys`);
  if (getIn(root, path) === value) return root;

  const write = (node: unknown, depth: number): unknown => {
    const key = path[depth];
    if (key === undefined) return value;
    const container = isContainer(node) ? node : isIndex(key) ? [] : {};
    const copy = (copies.has(node) ? node : isArray(container) ? [...container] : { ...container }) as Fields;
    const child = write(own(copy, key), depth + 1);
    copies.add(copy);
    if (isArray(copy)) {
      if (!isIndex(key) || Number(key) > copy.length + MAX_GAP) {
        refuse(`"${key}" must be an array index, at most ${MAX_GAP} past the end`);
      }
      while (copy.length < Number(key)) copy.push(null);
      copy.splice(Number(key), 1, ...(child === undefined ? [] : [child]));
    } else if (child === undefined) Reflect.deleteProperty(copy, key);
    else setOwn(copy, key, child);
    return copy;
  };
  return write(root, 0);
}

/**
 * Maps each leaf of a value, and returns the same reference if no leaf changes. A result of `undefined` removes an
 * object's key, and becomes `null` in an array.
 */
export function mapLeaves<T>(value: T, change: (leaf: unknown, path: Path) => unknown, path: Path = []): T {
  if (!isContainer(value)) return change(value, path) as T;
  const copies = new Set();
  return Object.entries(value).reduce((result, [key, item]) => {
    const next = mapLeaves(item, change, [...path, key]);
    return setIn(result, [key], isArray(value) ? (next ?? null) : next, copies) as T;
  }, value as T);
}

/** Whether a path is at or under any of `fields`. Array indexes are ignored: `users.2.pin` is in `users.pin`. */
export function isInFields(path: Path, fields: readonly Path[]): boolean {
  const names = (each: Path): Path => each.filter((key) => !isIndex(key));
  return fields.some((field) => startsWith(names(path), names(field)));
}

/** The paths at which two values differ. An array is one value: positions mean nothing once rows move. */
export function diff(a: unknown, b: unknown, path: Path = []): Path[] {
  if (a === b) return [];
  // A new object is also compared key by key, so that its edits can merge with an object that is loaded later.
  if (isObject(b) && (isObject(a) || (a == null && hasKeys(b)))) {
    return Object.keys({ ...a, ...b }).flatMap((key) => diff(own(a, key), own(b, key), [...path, key]));
  }
  return equal(a, b) ? [] : [path];
}

/** Splits each of some dotted paths. */
export const parsePaths = (paths: readonly string[] = []): Path[] => paths.map((path) => parsePath(path));

/** The entries of an object whose keys are dotted paths, if the path passes a test. */
export const pickByPath = <T>(
  byPath: Record<string, T>,
  test: (path: Path, name: string) => boolean,
): Record<string, T> => pickBy(byPath, (name) => test(parsePath(name), name));
