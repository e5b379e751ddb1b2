import { uploadFirst } from 'reflorp/uploads';
import { api, settle } from '../support/api';
import { note } from '../support/app';
import { PATCH, byFetch, createUploadApp, file, partsOf } from './support';

const [a, b] = [file('a.png'), file('b.png')];
const UPLOAD = 'POST /uploads';
const toUploads = async (chosen, { send }) => (await send('/uploads', { body: chosen })).body.key;

async function start(upload = toUploads, changes = { image: a }, request = {}) {
  const dialect = { headers: () => ({ 'x-csrf': 'token' }) };
  const app = createUploadApp(
    { uploads: uploadFirst(upload), dialect },
    { request: { ...byFetch, ...request } },
  );
  const one = await app.note({ image: null });
  await settle(() => {
    one.edit(changes);
    one.save();
  });
  return one;
}

it('saves what stands for each file, and sends none twice after a failure', async () => {
  const one = await start(toUploads, { image: a, scans: ['old', b] });
  expect((await api.reply(UPLOAD, { key: 'A' })).text).toBe('Bytes of a.png');
  await api.reply(UPLOAD, { errors: { file: ['is infected'] } }, 422);
  expect([one.draft.reason, one.fieldErrors, one.draft.value.scans]).toEqual([
    expect.stringContaining('is infected'),
    {},
    ['old', b],
  ]);
  await settle(() => one.save());
  expect((await api.reply(UPLOAD, { key: 'B' })).text).toBe('Bytes of b.png');
  await api.reply(PATCH, { message: 'No.' }, 422);
  await settle(() => one.save());
  const { body } = await api.reply(PATCH, note(1, { image: '/A', scans: ['old', '/B'] }));
  expect([body, one.dirty, api.open]).toEqual([{ image: 'A', scans: ['old', 'B'] }, false, []]);
});

it('sends a file anew once its token has been used', async () => {
  const one = await start();
  await api.reply(UPLOAD, { key: 'A' });
  await settle(() => one.reset());
  await api.reply(PATCH, note(1, { image: '/A' }));
  await settle(() => {
    one.set('logo', a);
    one.save();
  });
  expect(api.open).toEqual([UPLOAD]);
});

it('gives the headers and the login only to its own origin', async () => {
  const onUnauthorized = jest.fn();
  const presigned = async (chosen, { send }) => {
    const { body } = await send('/sign', { body: { name: chosen.name } });
    await send(body.url, { method: 'PUT', body: chosen });
    return body.key;
  };
  const request = { headers: { authorization: 'secret' }, credentials: 'include', onUnauthorized };
  await start(presigned, { image: a }, request);
  const sent = ({ headers, request: { credentials } }) => [
    headers.get('authorization'),
    headers.get('x-csrf'),
    credentials,
  ];
  await api.reply('POST /sign', {}, 401);
  const signing = await api.reply('POST /sign', { url: 'http://storage.test/a', key: 'A' });
  expect(sent(signing)).toEqual(['secret', 'token', 'include']);
  const storing = await api.reply(
    'PUT /a',
    new Response('<Stored/>', { headers: { 'content-type': 'text/xml' } }),
  );
  expect(sent(storing)).toEqual([null, null, 'same-origin']);
  expect([(await api.take(PATCH)).body, onUnauthorized.mock.calls.length]).toEqual([{ image: 'A' }, 1]);
});

it("cancels a storage's own client, even one that goes on", async () => {
  let context, finish;
  const one = await start((_, given) => new Promise((resolve) => ([context, finish] = [given, resolve])));
  await settle(one.cancelUpload);
  await settle(() => finish('A'));
  expect([context.signal.aborted, one.draft.reason, api.open]).toEqual([
    true,
    'The upload was cancelled.',
    [],
  ]);
  expect(one.draft.value.image).toBe(a);
});

it.each([
  [() => undefined, /uploadFirst's result/],
  [() => Promise.reject(new Error('No space.')), /No space/],
])('saves nothing if the function gives nothing', async (upload, reason) => {
  const one = await start(upload);
  expect([one.draft.reason, api.open]).toEqual([expect.stringMatching(reason), []]);
});

describe('an endpoint', () => {
  async function upload(uploads, line) {
    const one = createUploadApp({ uploads }, { baseUrl: '/api' }).entity('note', { id: 1, parentId: 1 });
    await settle(() => (one.edit({ cover: file() }), one.save()));
    return { one, request: await api.take(line) };
  }
  const endpoint = () => uploadFirst({ url: '../files', field: 'upload', pick: 'data.0.id' });

  it('gets the file as form data, and the picked value is saved', async () => {
    const { request } = await upload(endpoint(), 'POST /files');
    expect(await partsOf(request)).toEqual(['upload=<a.png: Bytes of a.png>']);
    await request.reply({ data: [{ id: 7 }] });
    expect((await api.take('PATCH /api/boards/1/notes/1')).body).toEqual({ cover: 7 });
  });

  it('fails the save, and keeps the file, if there is nothing to pick', async () => {
    const { one, request } = await upload(endpoint(), 'POST /files');
    await request.reply({ files: [] });
    expect([one.draft.reason, one.dirty, api.open]).toEqual([
      expect.stringMatching(/"data.0.id".*\[files\].*pick/),
      true,
      [],
    ]);
  });

  it('has to be whole', () => {
    expect(() => uploadFirst({ url: '/files' })).toThrow('uploadFirst takes a function, or');
  });

  it('gets the JSON type that the app names for a file', async () => {
    const headers = { 'Content-Type': 'application/geo+json' };
    const { request } = await upload(
      uploadFirst((body, { send }) => send('/maps', { body, headers })),
      'POST /api/maps',
    );
    expect(request.headers.get('content-type')).toBe('application/geo+json');
  });
});
