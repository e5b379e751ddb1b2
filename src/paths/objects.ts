// Copies of an object with some of its keys, or with other values.

/** Whether an object has any key. */
export const hasKeys = (object: object = {}): boolean => Object.keys(object).length > 0;

/** An object with only the keys that pass a test. */
export const pickBy = <T>(object: Record<string, T>, test: (key: string) => unknown): Record<string, T> =>
  Object.fromEntries(Object.entries(object).filter(([key]) => test(key)));

/** An object with each value changed. */
export const mapValues = <T, U>(
  object: Record<string, T>,
  change: (value: T, key: string) => U,
): Record<string, U> =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
