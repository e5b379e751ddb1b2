/** @jest-environment node */
// Saves with files, as real servers have accepted them. Each step is checked by asking the server itself.
//
// The notes of Rails, Django and Laravel have an `image`, which shows as its name and SHA-256, and a `cover` that cannot
// be written. They also have `details`, `done` (true by default) and the array `labels`. Rails has the JSON columns
// `position` and `steps`. Django has nested serializers for `position` and `tasks`, and the JSONFields `style` and `extra`.
import { createClient } from 'reflorp';
import { djangoRest, laravel, rails } from 'reflorp/dialects';
import { multipart, uploadFirst } from 'reflorp/uploads';
import { play, save } from './steps';
import { hashOf } from './tape';

const bytes = Uint8Array.from({ length: 512 }, (_, index) => index);
const first = new File([bytes], 'blå.png', { type: 'image/png' });
const second = new File([bytes.slice(7), '\r\n--'], 'größe.png', { type: 'image/png' });
const shown = async (file) => ({ name: file.name, sha256: await hashOf(file) });

const connect =
  (dialect, note, baseUrl = '') =>
  (fetch) =>
    createClient({
      configuration: {
        baseUrl,
        dialect,
        request: { fetch },
        entities: { board: {}, note: { ...note, uploads: multipart() } },
      },
    });

/** What all three do. `stored` gives a note as the server has it. */
async function createAndUpdate(client, parent, stored, more = {}) {
  const created = await save(
    client,
    'note',
    { ...parent, create: true },
    {
      summary: 'With a file',
      dueOn: '2027-01-02',
      done: false,
      labels: ['a', 'b & c'],
      position: { x: 3, y: 4 },
      tasks: [{ label: 'One' }, { label: 'Two' }],
      image: first,
      ...more,
    },
  );
  expect(created).toMatchObject({ ok: true });
  const entry = { ...parent, id: created.value.id };
  const note = () => client.entity('note', entry);
  expect(await stored(entry.id)).toMatchObject({
    due_on: '2027-01-02',
    done: false,
    labels: ['a', 'b & c'],
    tasks: [{ label: 'One' }, { label: 'Two' }],
    image: await shown(first),
  });

  await client.load('note', entry);
  const changes = { dueOn: null, done: true, labels: ['c'], details: 'Two\nlines', 'position.x': 5 };
  const tasks = note().value.tasks.slice(1);
  expect(await save(client, 'note', entry, { ...changes, tasks, image: second })).toMatchObject({ ok: true });
  expect(await stored(entry.id)).toMatchObject({
    due_on: null,
    done: true,
    labels: ['c'],
    details: 'Two\nlines',
    tasks: [{ label: 'Two' }],
    image: await shown(second),
  });
  expect([note().value.image, note().dirty]).toEqual([await shown(second), false]);

  const refuses = async (values, name, message) => {
    expect(await save(client, 'note', entry, values)).toMatchObject({ ok: false });
    expect(note().fieldErrors).toEqual({ [name]: { message: expect.stringMatching(message) } });
    expect(Object.values(note().changes)).toContain(first);
    note().reset();
  };
  await refuses({ labels: [], image: first }, 'labels', /together with a file/);
  await refuses({ summary: '', image: first }, 'summary', /blank|required/);
  await refuses({ details: 'Saved', cover: first }, 'cover', /did not save/);
  expect(await stored(entry.id)).toMatchObject({ labels: ['c'], image: await shown(second) });
  return { entry, refuses };
}

play(
  'Rails',
  'rails-uploads',
  connect(rails({ snakeCase: true, nested: ['tasks'] }), { parent: 'board' }),
  async (client, ask) => {
    const stored = (id) => ask(`/boards/1/notes/${id}`);
    const steps = [{ label: 'a', hint: 'b' }, { label: 'c' }];
    const { entry, refuses } = await createAndUpdate(client, { parentId: 1 }, stored, { steps });
    // Nothing casts the texts in a JSON column.
    expect(await stored(entry.id)).toMatchObject({ steps, position: { x: '5', y: '4' } });
    await refuses({ steps: [{ label: 'a' }, { hint: 'b' }], image: first }, 'steps', /with a file/);
    await refuses({ 'position.y': null, image: first }, 'position.y', /with a file/);
    await refuses({ 'position.y': false, image: first }, 'position.y', /with a file/);
  },
);

play(
  'Django REST framework',
  'drf-uploads',
  connect(djangoRest({ snakeCase: true }), { verbatim: ['extra'] }),
  async (client, ask) => {
    const stored = (id) => ask(`/notes/${id}/`);
    const json = { style: { size: 2, bold: false }, extra: [1, null, []] };
    const { entry, refuses } = await createAndUpdate(client, {}, stored, { board: 1, ...json });
    expect(await stored(entry.id)).toMatchObject({ ...json, position: { x: 5, y: 4 } });
    await refuses({ position: null, image: first }, 'position', /with a file/);
    const third = new File([bytes], 'third.png');
    await save(client, 'note', entry, { extra: null, image: third });
    expect(await stored(entry.id)).toMatchObject({ extra: null, image: await shown(third) });
  },
);

play(
  'Laravel',
  'laravel-uploads',
  connect(laravel({ snakeCase: true }), { parent: 'board' }, '/api'),
  async (client, ask) => {
    const stored = async (id) => (await ask(`/api/boards/1/notes/${id}`)).data;
    const { entry } = await createAndUpdate(client, { parentId: 1 }, stored);
    expect((await stored(entry.id)).position).toEqual({ x: '5', y: '4' });
    await save(client, 'note', entry, { position: null, image: first });
    expect(await stored(entry.id)).toMatchObject({ position: null, image: await shown(first) });
  },
);

play(
  'Redmine, which takes a file first',
  'redmine-uploads',
  (fetch) =>
    createClient({
      configuration: {
        dialect: { ...rails(), suffix: '.json' },
        request: { fetch },
        entities: {
          issue: {
            uploads: uploadFirst(async (file, { send }) => {
              const headers = { 'content-type': 'application/octet-stream' };
              const { body } = await send('/uploads.json', { body: file, headers });
              return { token: body.upload.token, filename: file.name };
            }),
          },
        },
      },
    }),
  async (client, ask) => {
    const attached = async (id) =>
      (await ask(`/issues/${id}.json?include=attachments`)).issue.attachments.map(
        ({ filename, filesize }) => [filename, filesize],
      );
    const create = { create: true };
    expect(await save(client, 'issue', create, { project_id: 1, uploads: [first] })).toMatchObject({
      ok: false,
    });
    const { value } = await save(client, 'issue', create, { subject: 'With a file' });
    expect(await attached(value.id)).toEqual([[first.name, first.size]]);

    const entry = { id: value.id };
    await client.load('issue', entry);
    expect(await save(client, 'issue', entry, { subject: 'Two', uploads: [second] })).toMatchObject({
      ok: true,
    });
    expect(await attached(value.id)).toEqual([
      [first.name, first.size],
      [second.name, second.size],
    ]);
    const { dirty, draft } = client.entity('issue', entry);
    expect([dirty, draft.value.subject, draft.value.uploads]).toEqual([false, 'Two', undefined]);
  },
);
