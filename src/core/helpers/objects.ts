// Copies of an object with some of its keys, or with other values. Loops are much quicker here than `Object.entries`.

/** Writes an own property, also one named `__proto__`. */
export function setOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Whether an object has any key. */
export const hasKeys = (object: object = {}): boolean => Object.keys(object).length > 0;

/** An object with only the keys that pass a test. */
export function pickBy<T>(object: Record<string, T>, test: (key: string) => unknown): Record<string, T> {
  const picked = {};
  for (const key of Object.keys(object)) if (test(key)) setOwn(picked, key, object[key]);
  return picked;
}

/** An object with each value changed. */
export function mapValues<T, U>(
  object: Record<string, T>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  const changed = {};
  for (const key of Object.keys(object)) setOwn(changed, key, change(object[key] as T, key));
  return changed;
}
