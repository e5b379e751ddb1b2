/**
 * The result of `run`, or `undefined` in production and in a runtime without `process`. `run` has to test
 * `process.env.NODE_ENV` itself, so that a bundler can drop what follows the test. It must not throw.
 */
export function inDevelopment<T>(run: () => T | false): T | undefined {
  try {
    return run() || undefined;
  } catch {
    return undefined;
  }
}
