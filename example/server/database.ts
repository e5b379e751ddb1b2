// The SQLite file: its tables, and what they hold at first.
import { pathToFileURL } from 'node:url';
import { type Client, createClient } from '@libsql/client';

const BOARDS = [
  'Website launch', 'Kitchen renovation', 'Conference talk', 'Reading list', 'Garden', 'Trip to Lisbon',
  'Hiring', 'Bike repairs', 'Recipes to try',
]; // prettier-ignore

const NOTES = [
  'Write the launch post', 'Compress the hero images', 'Set up redirects from the old site', 'Proofread the pricing page',
  'Test checkout on a phone', 'Order the TLS certificate', 'Record the product tour', 'Fix the footer links',
  'Add a status page', 'Write the privacy notice', 'Check the colour contrast', 'Draft the newsletter',
  'Load-test the search', 'Translate the help pages', 'Plan the first week of support', 'Archive the old blog',
  'Add alt text to the gallery', 'Review the error pages',
]; // prettier-ignore

const COLORS = ['blue', 'green', 'amber', 'rose'];
const CHECKLIST = [
  { text: 'Outline', done: true },
  { text: 'First draft', done: false },
  { text: 'Add screenshots', done: false },
];

const NAMED = { users: ['Designer', 'Developer', 'Writer'], tags: ['content', 'urgent'] };

async function isNew(db: Client, table: string): Promise<boolean> {
  const { rows } = await db.execute({ sql: 'SELECT 1 FROM sqlite_master WHERE name = ?', args: [table] });
  return rows.length === 0;
}

/** Opens the file, and seeds the tables that are new. */
export async function openDatabase(file: string): Promise<Client> {
  const db = createClient({ url: pathToFileURL(file).href });
  for (const [table, names] of Object.entries(NAMED)) {
    if (!(await isNew(db, table))) continue;
    await db.batch([
      `CREATE TABLE ${table} (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL)`,
      ...names.map((name) => ({ sql: `INSERT INTO ${table} (name) VALUES (?)`, args: [name] })),
    ]);
  }
  await db.execute(
    'CREATE TABLE IF NOT EXISTS images (id TEXT PRIMARY KEY, type TEXT NOT NULL, bytes BLOB NOT NULL)',
  );
  if (!(await isNew(db, 'boards'))) return db;
  await db.batch([
    'CREATE TABLE boards (id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT NOT NULL)',
    `CREATE TABLE notes (id INTEGER PRIMARY KEY AUTOINCREMENT, boardId INTEGER NOT NULL REFERENCES boards,
      version INTEGER NOT NULL DEFAULT 1, fields TEXT NOT NULL)`,
    ...BOARDS.map((title) => ({ sql: 'INSERT INTO boards (title) VALUES (?)', args: [title] })),
    ...NOTES.map((summary, index) => ({
      sql: 'INSERT INTO notes (boardId, fields) VALUES (1, ?)',
      args: [
        JSON.stringify({
          summary,
          details: index ? null : 'Say what is new, and why it matters to those who use the old site.',
          estimate: index % 3 ? null : 2.5,
          dueOn: index % 2 ? null : `2027-03-${`${index + 1}`.padStart(2, '0')}`,
          color: COLORS[index % COLORS.length],
          done: index % 4 === 1,
          assigneeId: [3, 1, 2, 3, null][index % 5],
          tagIds: [[1], [], [2], [1, 2], [], [], []][index % 7],
          checklist: index ? [] : CHECKLIST,
        }),
      ],
    })),
  ]);
  return db;
}
