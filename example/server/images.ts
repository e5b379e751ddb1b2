// Takes the notes' images, and serves them again.
import { randomUUID } from 'node:crypto';
import type { Client } from '@libsql/client';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { refuse } from './input';

const MAX_SIZE = 5_000_000;

/** How each accepted type starts. A request's own word for its type is not trusted, and SVG may hold scripts. */
const SIGNATURES = {
  'image/png': /^\x89PNG\r\n/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/gif': /^GIF8[79]a/,
  'image/webp': /^RIFF.{4}WEBP/s,
};

/** The routes under /images. A page on another site cannot PUT without a preflight. */
export function createImages(db: Client): Hono {
  const limit = bodyLimit({
    maxSize: MAX_SIZE,
    onError: () => refuse(413, { message: 'The limit is 5 MB.' }),
  });
  return new Hono()
    .put('/', limit, async (c) => {
      const bytes = Buffer.from(
        await c.req.arrayBuffer().catch(() => refuse(400, { message: 'The upload was cut off.' })),
      );
      const [type] =
        Object.entries(SIGNATURES).find(([, start]) => start.test(bytes.toString('latin1', 0, 12))) ??
        refuse(415, { message: 'This is no PNG, JPEG, GIF or WebP image.' });
      const id = randomUUID();
      await db.execute({ sql: 'INSERT INTO images VALUES (?, ?, ?)', args: [id, type, bytes] });
      return c.json({ url: `/api/images/${id}` }, 201);
    })
    .get('/:id', async (c) => {
      const { rows } = await db.execute({
        sql: 'SELECT * FROM images WHERE id = ?',
        args: [c.req.param('id')],
      });
      const { type, bytes } = rows[0] ?? refuse(404, { message: 'This image does not exist.' });
      return c.body(bytes as ArrayBuffer, 200, {
        'content-type': type as string,
        'x-content-type-options': 'nosniff',
        'content-security-policy': 'sandbox',
        'cache-control': 'max-age=31536000, immutable',
      });
    });
}
