// Finds a CSRF token in the page.
import type { Dialect } from '../core/entities/dialect';

/** A cookie's value, URL-decoded. */
export function cookie(name: string): string | undefined {
  const pair = document.cookie.split('; ').find((each) => each.startsWith(`${name}=`));
  return pair && decodeURIComponent(pair.slice(name.length + 1));
}

/** Sends a token with writes. On a server there is no page to take one from. */
export const csrf =
  (header: string, token: () => string | undefined): Dialect['headers'] =>
  ({ method }) =>
    method === 'GET' || typeof document !== 'object' ? undefined : { [header]: token() };
