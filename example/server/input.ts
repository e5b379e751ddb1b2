// Reads a request's body, and refuses what is wrong with it.
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { z } from 'zod';

/** Ends a request with an error. */
export function refuse(status: 400 | 404 | 409 | 413 | 415 | 422, body: object): never {
  throw new HTTPException(status, { res: Response.json(body) });
}

/** The input as a schema gives it, or a 422. */
export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const { data, error } = schema.safeParse(input);
  return (
    data ??
    refuse(422, {
      errors: Object.fromEntries(error?.issues.map(({ path, message }) => [path.join('.'), [message]]) ?? []),
    })
  );
}

/** A request's JSON. A page on another site can send that only with a preflight, which this server never answers. */
export const bodyOf = async (c: Context): Promise<Record<string, unknown>> =>
  (c.req.header('content-type')?.includes('json') &&
    (await c.req.json<Record<string, unknown>>().catch(() => null))) ||
  refuse(400, { message: 'The body must be JSON.' });
