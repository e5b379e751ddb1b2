// The REST API: /boards, /boards/:boardId/notes and /notes, in pages, with 422 for bad input and 409 for a stale version.
import type { Client, InValue, Row } from '@libsql/client';
import { type Context, Hono } from 'hono';
import { z } from 'zod';
import { createImages } from './images';
import { bodyOf, parse, refuse } from './input';
import { createNamed } from './named';

const PAGE_SIZE = { boards: 6, notes: 8 };

const boardInput = z.object({
  title: z.string("can't be blank").trim().min(1, "can't be blank").max(60, 'is too long'),
});
const noteInput = z.object({
  summary: z.string("can't be blank").trim().min(1, "can't be blank").max(80, 'is too long'),
  details: z.string().nullable().default(null),
  estimate: z.number().min(0).max(40, 'Split up what takes more than 40 hours.').nullable().default(null),
  dueOn: z.iso.date().nullable().default(null),
  color: z.enum(['blue', 'green', 'amber', 'rose']).default('blue'),
  done: z.boolean().default(false),
  image: z
    .string()
    .regex(/^\/api\/images\/[\w-]+$/, 'Upload the image first.')
    .nullable()
    .default(null),
  assigneeId: z.int().nullable().default(null),
  tagIds: z.array(z.int()).default([]),
  checklist: z.array(z.object({ text: z.string().min(1), done: z.boolean() })).default([]),
});

const bulkInput = z.object({ ids: z.array(z.int()).max(1000) });

/** What `?sort` may name. A `-` in front reverses it. */
const ORDERS = new Map([
  ['summary', "fields ->> 'summary' COLLATE NOCASE"],
  ['dueOn', "fields ->> 'dueOn'"],
  ['done', "fields ->> 'done'"],
]);

function orderOf(c: Context): string {
  const sort = c.req.query('sort');
  if (!sort) return 'id';
  const column =
    ORDERS.get(sort.replace(/^-/, '')) ?? refuse(400, { message: 'Notes cannot be sorted by that.' });
  return `${column} ${sort.startsWith('-') ? 'DESC' : 'ASC'} NULLS LAST, id`;
}

const toNote = ({ id, boardId, version, fields }: Row): object => ({
  id,
  boardId,
  version,
  image: null,
  assigneeId: null,
  tagIds: [],
  ...(JSON.parse(fields as string) as object),
});

/** The API's routes. */
export function createApi(db: Client): Hono {
  const all = async (sql: string, ...args: InValue[]): Promise<Row[]> =>
    (await db.execute({ sql, args })).rows;
  const one = async (what: string, sql: string, ...args: InValue[]): Promise<Row> =>
    (await all(sql, ...args))[0] ?? refuse(404, { message: `This ${what} does not exist.` });
  const board = (c: Context): Promise<Row> =>
    one('board', 'SELECT * FROM boards WHERE id = ?', c.req.param('boardId') ?? '');
  const note = (c: Context): Promise<Row> =>
    one('note', 'SELECT * FROM notes WHERE id = ?', c.req.param('id') ?? '');

  async function page(
    c: Context,
    size: number,
    from: string,
    args: InValue[],
    show: (row: Row) => object,
    order = 'id',
  ): Promise<Response> {
    const number = Math.max(1, Number.parseInt(c.req.query('page') ?? '') || 1);
    const total = Number((await all(`SELECT count(*) AS total FROM ${from}`, ...args))[0]?.total);
    const rows = await all(
      `SELECT * FROM ${from} ORDER BY ${order} LIMIT ? OFFSET ?`,
      ...args,
      size,
      (number - 1) * size,
    );
    return c.json({
      data: rows.map(show),
      total,
      next: number * size < total ? `?page=${number + 1}` : null,
    });
  }

  async function noteFields(input: object, boardId: InValue, id: InValue): Promise<string> {
    const fields = parse(noteInput, input);
    const twins = await all(
      "SELECT 1 FROM notes WHERE boardId = ? AND id != ? AND fields ->> 'summary' = ?",
      boardId,
      id,
      fields.summary,
    );
    if (twins.length)
      refuse(422, { errors: { summary: ['This board has a note with that summary already.'] } });
    const hasAll = async (table: string, ids: number[]): Promise<boolean> =>
      (
        await all(
          `SELECT 1 FROM json_each(?) WHERE value NOT IN (SELECT id FROM ${table})`,
          JSON.stringify(ids),
        )
      ).length === 0;
    if (fields.assigneeId !== null && !(await hasAll('users', [fields.assigneeId])))
      refuse(422, { errors: { assigneeId: ['This person does not exist.'] } });
    if (!(await hasAll('tags', fields.tagIds)))
      refuse(422, { errors: { tagIds: ['A tag does not exist.'] } });
    return JSON.stringify(fields);
  }

  return new Hono()
    .route('/images', createImages(db))
    .route('/users', createNamed(db, 'users'))
    .route('/tags', createNamed(db, 'tags'))
    .get('/boards', (c) => page(c, PAGE_SIZE.boards, 'boards', [], (row) => row))
    .post('/boards', async (c) => {
      const { title } = parse(boardInput, await bodyOf(c));
      return c.json(await one('board', 'INSERT INTO boards (title) VALUES (?) RETURNING *', title), 201);
    })
    .get('/boards/:boardId', async (c) => c.json(await board(c)))
    .patch('/boards/:boardId', async (c) => {
      const former = await board(c);
      const { title } = parse(boardInput, { ...former, ...(await bodyOf(c)) });
      return c.json(
        await one(
          'board',
          'UPDATE boards SET title = ? WHERE id = ? RETURNING *',
          title,
          former.id as number,
        ),
      );
    })
    .delete('/boards/:boardId', async (c) => {
      const args = [(await board(c)).id as number];
      await db.batch([
        { sql: 'DELETE FROM notes WHERE boardId = ?', args },
        { sql: 'DELETE FROM boards WHERE id = ?', args },
      ]);
      return c.body(null, 204);
    })
    .get('/boards/:boardId/notes', async (c) => {
      const args = [(await board(c)).id as number, c.req.query('search') ?? ''];
      return page(
        c,
        PAGE_SIZE.notes,
        "notes WHERE boardId = ? AND instr(lower(fields ->> 'summary'), lower(?))",
        args,
        toNote,
      );
    })
    .post('/boards/:boardId/notes', async (c) => {
      const boardId = (await board(c)).id as number;
      const fields = await noteFields(await bodyOf(c), boardId, 0);
      return c.json(
        toNote(
          await one('note', 'INSERT INTO notes (boardId, fields) VALUES (?, ?) RETURNING *', boardId, fields),
        ),
        201,
      );
    })
    .get('/notes', (c) => {
      const assigneeId = c.req.query('assigneeId');
      const from = assigneeId ? "notes WHERE fields ->> 'assigneeId' = ?" : 'notes';
      return page(c, PAGE_SIZE.notes, from, assigneeId ? [Number(assigneeId)] : [], toNote, orderOf(c));
    })
    .post('/notes/finish', async (c) => {
      const { ids } = parse(bulkInput, await bodyOf(c));
      const rows = await all(
        `UPDATE notes SET fields = json_set(fields, '$.done', json('true')), version = version + 1
          WHERE id IN (SELECT value FROM json_each(?)) RETURNING *`,
        JSON.stringify(ids),
      );
      return c.json({ data: rows.map(toNote) });
    })
    .get('/notes/:id', async (c) => c.json(toNote(await note(c))))
    .patch('/notes/:id', async (c) => {
      const input = await bodyOf(c);
      const former = await note(c);
      const fields = await noteFields(
        { ...toNote(former), ...input },
        former.boardId as number,
        former.id as number,
      );
      const sql =
        'UPDATE notes SET fields = ?, version = version + 1 WHERE id = ? AND version = ? RETURNING *';
      const [saved] = await all(
        sql,
        fields,
        former.id as number,
        Number(input.version ?? former.version) || 0,
      );
      return c.json(toNote(saved ?? refuse(409, { message: 'Someone else has changed this note.' })));
    })
    .delete('/notes/:id', async (c) => {
      await all('DELETE FROM notes WHERE id = ?', (await note(c)).id as number);
      return c.body(null, 204);
    })
    .all('*', () => refuse(404, { message: 'The API has no such path.' }));
}
