// /users and /tags: records that have only a name. A list is not paged, and `?id=1&id=2` filters it.
import type { Client, InValue, Row } from '@libsql/client';
import { type Context, Hono } from 'hono';
import { z } from 'zod';
import { bodyOf, parse, refuse } from './input';

const input = z.object({
  name: z.string("can't be blank").trim().min(1, "can't be blank").max(30, 'is too long'),
});

/** The routes of one such table. */
export function createNamed(db: Client, table: 'users' | 'tags'): Hono {
  const all = async (sql: string, ...args: InValue[]): Promise<Row[]> =>
    (await db.execute({ sql, args })).rows;
  const found = ([row]: Row[]): Row => row ?? refuse(404, { message: 'This does not exist.' });
  const nameIn = async (c: Context): Promise<string> => parse(input, await bodyOf(c)).name;

  return new Hono()
    .get('/', async (c) => {
      const ids = c.req.queries('id')?.map(Number);
      const rows = await all(`SELECT * FROM ${table} ORDER BY id`);
      return c.json({ data: rows.filter(({ id }) => ids?.includes(id as number) ?? true), next: null });
    })
    .post('/', async (c) =>
      c.json(found(await all(`INSERT INTO ${table} (name) VALUES (?) RETURNING *`, await nameIn(c))), 201),
    )
    .get('/:id', async (c) =>
      c.json(found(await all(`SELECT * FROM ${table} WHERE id = ?`, c.req.param('id')))),
    )
    .patch('/:id', async (c) =>
      c.json(
        found(
          await all(
            `UPDATE ${table} SET name = ? WHERE id = ? RETURNING *`,
            await nameIn(c),
            c.req.param('id'),
          ),
        ),
      ),
    );
}
