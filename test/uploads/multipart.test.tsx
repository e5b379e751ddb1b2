// What test/backends/uploads.test.ts has not shown on the real servers.
import { connect } from 'react-refetch';
import { reflorp } from 'reflorp';
import { djangoRest, laravel, rails } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { PATCH, URL, createUploadApp, file, partsOf } from './support';

const image = file();
const IMAGE = '<a.png: Bytes of a.png>';

async function save(dialect, changes, saved = {}) {
  const { client } = createUploadApp({ dialect });
  client.receive('note', { id: 1, ...saved }, { parentId: 1 });
  api.serve(({ request }) => (request.method === 'GET' ? { id: 1, ...saved } : undefined));
  const note = () => client.entity('note', { id: 1, parentId: 1 });
  await settle(() => {
    note().edit({ ...changes, image });
    note().save();
  });
  return { note, request: api.exchanges.find(({ answered }) => !answered) };
}

it.each([
  [undefined, { rows: [{ on: true }], due: null }, PATCH, ['rows[0][on]=true', 'due=', `image=${IMAGE}`]],
  [rails(), { tag_ids: [] }, PATCH, ['note[tag_ids][]=', `note[image]=${IMAGE}`]],
  [rails(), { scans: [image] }, PATCH, [`note[scans][]=${IMAGE}`, `note[image]=${IMAGE}`]],
  [djangoRest(), { rows: [{ scan: image }] }, `${PATCH}/`, [`rows[0]scan=${IMAGE}`, `image=${IMAGE}`]],
  [laravel(), { on: false }, `POST ${URL}`, ['_method=PATCH', 'on=0', `image=${IMAGE}`]],
  [{ ...laravel(), updateMethod: 'PUT' }, {}, `POST ${URL}`, ['_method=PUT', 'id=1', `image=${IMAGE}`]],
  [laravel(), { tags: [] }, `POST ${URL}`, ['_method=PATCH', `image=${IMAGE}`]],
])('spells case %#', async (dialect, changes, line, parts) => {
  const { request } = await save(dialect, changes);
  expect([request.line, await partsOf(request)]).toEqual([line, parts]);
});

it.each([
  [undefined, { style: { 'a[b': 1 } }, 'style'],
  [laravel(), { style: { tags: [] } }, 'style.tags'],
  [laravel({ snakeCase: true }), { tagNames: [] }, 'tagNames'],
  [rails(), { grid: [[1], [2]] }, 'grid'],
  [rails(), { tags: ['a', null] }, 'tags.1'],
  [rails({ nested: ['tasks'] }), { tasks: [{ tags: [] }] }, 'tasks.0.tags'],
  [djangoRest(), { rows: [{ tags: [1, 2] }] }, 'rows.0.tags'],
  [djangoRest(), { tags: ['a', null] }, 'tags.1'],
])('refuses case %# by name, and sends nothing', async (dialect, changes, name) => {
  const { note, request } = await save(dialect, changes, { tagNames: ['a'], tag_names: ['a'] });
  expect([request, Object.keys(note().fieldErrors)]).toEqual([undefined, [name]]);
  expect(note().draft.value).toMatchObject({ ...changes, image });
});

it("goes through react-refetch without that one's JSON type", async () => {
  let note;
  const Note = reflorp(() => ({ note: { parentId: 1, create: true } }), { refetch: connect })((props) => {
    ({ note } = props);
    return null;
  });
  createUploadApp({}, { baseUrl: 'http://localhost' }).render(<Note />);
  await settle(() => {
    note.set('image', image);
    note.save();
  });
  expect(await partsOf(await api.take('POST /boards/1/notes'))).toEqual([`image=${IMAGE}`]);
});
