/**
 * A function that only advises a developer, or `undefined` in production. `pick` has to test
 * `process.env.NODE_ENV` itself, so that a bundler can drop the function. A runtime without `process` gets no advice.
 */
export function advice<T>(pick: () => T | false): T | undefined {
  try {
    return pick() || undefined;
  } catch {
    return undefined;
  }
}
