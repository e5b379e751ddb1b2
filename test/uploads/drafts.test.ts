import { z } from 'zod';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore, note } from '../support/app';
import { PATCH, URL, byFetch, createUploadApp, file, partsOf } from './support';

const [a, b] = [file('a.png'), file('b.png')];
const A = '<a.png: Bytes of a.png>';

/** Edits a loaded note, and starts its save. */
async function startSave(
  changes = { image: a },
  fields = { image: null },
  app = createUploadApp(),
  entry = {},
) {
  const one = await app.note(fields, entry);
  let saving;
  await settle(() => {
    one.edit(changes);
    saving = one.save();
  });
  return { app, one, saving, request: await api.take(PATCH) };
}

describe('a draft', () => {
  it('names uploads where its entity has none', async () => {
    const one = await createApp().note();
    expect(() => one.set('style.logo', a)).toThrow(/"style.logo" cannot be stored.*"uploads"/);
    expect(one.dirty).toBe(false);
  });

  it('gives files back at any path, and the slice has only their name, size and type', async () => {
    const app = createUploadApp();
    const one = await app.note();
    const blob = new Blob(['x']);
    await settle(() => one.edit({ image: a, rows: [{ scan: blob }] }));
    expect(one.draft.value.image).toBe(a);
    expect(one.changes.rows[0].scan).toBe(blob);
    const slice = app.store.getState().reflorp;
    expect(JSON.parse(JSON.stringify(slice.drafts))).toEqual(slice.drafts);
    expect(JSON.stringify(slice)).toMatch(/a\.png.*14.*image\/png/);
  });

  it('takes an input, and keeps what is saved when that is emptied', async () => {
    const one = await createUploadApp().note({ image: 'old', scans: ['kept'] });
    const change = (name, files, multiple) =>
      settle(() => one.handleChange({ target: { type: 'file', name, files, multiple } }));
    await change('image', [a]);
    await change('scans', [a], true);
    await change('scans', [b], true);
    expect(one.changes).toEqual({ image: a, scans: ['kept', b] });
    await change('image', []);
    await change('scans', [], true);
    expect(one.dirty).toBe(false);
  });

  it('shows the schema the file, and sends the one that it makes', async () => {
    const image = z
      .any()
      .refine(({ size }) => size <= 20, 'Too large.')
      .transform(() => b);
    const one = await createUploadApp({ schema: z.object({ image }), sendParsed: true }).note();
    await settle(() => one.set('image', file('large.png', 'image/png', 'x'.repeat(21))));
    await settle(() => one.save());
    expect(one.fieldErrors).toEqual({ image: { message: 'Too large.' } });
    await settle(() => one.set('image', a));
    await settle(() => one.save());
    expect(await partsOf(await api.take(PATCH))).toEqual(['image=<b.png: Bytes of b.png>']);
  });
});

describe('a restored draft', () => {
  const reopen = (app) => {
    const preloadedState = JSON.parse(JSON.stringify(app.store.getState()));
    return createUploadApp({}, {}, { store: createStore({ preloadedState }) }).entity('note', {
      id: 1,
      parentId: 1,
    });
  };
  const AGAIN = { message: 'Choose this file again.' };

  it('is not saved until its file is chosen again, even if that was on its way', async () => {
    const one = reopen((await startSave({ image: a, summary: 'Typed' })).app);
    expect(one.fieldErrors).toEqual({ image: AGAIN });
    expect(one.draft.value).toEqual(
      note(1, { summary: 'Typed', image: { name: 'a.png', size: 14, type: 'image/png' } }),
    );
    await settle(() => one.save());
    expect([api.open, one.draft.rejected]).toEqual([[], true]);
    await settle(() => one.set('image', file('a.png')));
    await settle(() => one.save());
    expect(await partsOf(await api.take(PATCH))).toEqual(['summary=Typed', `image=${A}`]);
  });

  it('still misses a file after its array is edited', async () => {
    const one = reopen((await startSave({ scans: [a] })).app);
    await settle(() => one.set('scans', [b, ...one.draft.value.scans]));
    expect(one.fieldErrors).toEqual({ 'scans.1': AGAIN });
  });
});

describe('a save', () => {
  it('is JSON without a file', async () => {
    expect((await startSave({ summary: 'New' })).request.body).toEqual({ summary: 'New' });
  });

  it('takes what the server shows for the file, with no further request', async () => {
    const { one, request } = await startSave();
    await request.reply(note(1, { image: '/a.png' }));
    expect([one.draft.value.image, one.dirty, one.progress, api.open]).toEqual(['/a.png', false, null, []]);
  });

  it.each([
    ['a refusal', (request) => request.reply({ errors: { image: ['is blurred'] } }, 422), /blurred/],
    [
      'a 413',
      (request) => request.reply(new Response('<html>', { status: 413 })),
      /^The file is too large\.$/,
    ],
    ['no reply', (request) => request.drop(), /no reply/],
    ['a cancel', (request, one) => settle(one.cancelUpload), /cancelled/],
  ])('keeps the draft and its file after %s', async (_, end, reason) => {
    const { one, request, saving } = await startSave({ image: a, summary: 'Typed' });
    await end(request, one);
    expect([(await saving).ok, one.saving, one.draft.reason]).toEqual([
      false,
      false,
      expect.stringMatching(reason),
    ]);
    await settle(() => one.save());
    expect(await partsOf(await api.take(PATCH))).toEqual([`image=${A}`, 'summary=Typed']);
  });

  it.each([
    ['its reply', note(1, { image: null })],
    ['the read after a 204', undefined],
  ])('puts the file back where %s shows that it was ignored', async (_, reply) => {
    const { one, request } = await startSave();
    await request.reply(reply, reply ? 200 : 204);
    expect(one.value.image).toBe(null);
    await api.reply(`GET ${URL}`, note(1, { image: null }));
    expect(one.draft.value.image).toBe(a);
    expect(one.fieldErrors).toEqual({ image: { message: 'The server did not save this.' } });
  });

  it('takes an address that stays the same for saved', async () => {
    const { one, request } = await startSave({ image: a }, { image: '/1.png' });
    await request.reply(note(1, { image: '/1.png' }));
    await api.reply(`GET ${URL}`, note(1, { image: '/1.png' }));
    expect([one.dirty, one.draft.rejected]).toEqual([false, false]);
  });

  it('keeps what is typed and chosen meanwhile, and later writes wait', async () => {
    const { one, request } = await startSave();
    await settle(() => {
      one.edit({ image: b, summary: 'Later' });
      one.save();
    });
    expect(api.open).toEqual([]);
    await request.reply(note(1, { image: '/a.png' }));
    expect(one.conflicts).toEqual({});
    expect(await partsOf(await api.take(PATCH))).toEqual(['image=<b.png: Bytes of b.png>', 'summary=Later']);
  });

  it('does not send a file again because its array has grown meanwhile', async () => {
    const { one, request } = await startSave({ scans: [a] }, { scans: [] });
    await settle(() => one.set('scans', [a, b]));
    await request.reply(note(1, { scans: ['/a.png'] }));
    expect(one.changes).toEqual({ scans: ['/a.png', b] });
  });

  it('is cancelled with the saves behind it that have its file, but no delete', async () => {
    const { one, request } = await startSave();
    await settle(() => {
      one.set('summary', 'Later');
      one.save();
      one.del();
      one.cancelUpload();
    });
    expect([request.aborted, api.open]).toEqual([true, [`DELETE ${URL}`]]);
  });

  it('goes on after a reset, and ends at a logout', async () => {
    const { app, one, request, saving } = await startSave();
    await settle(() => one.reset());
    expect(request.aborted).toBe(false);
    await settle(() => app.client.reset());
    expect([request.aborted, (await saving).ok]).toEqual([true, false]);
  });

  it('shows no file in an optimistic value or row', async () => {
    const app = createUploadApp({ optimistic: true });
    const { one } = await startSave({ image: a, summary: 'New', scans: ['x', b] }, { image: 'old' }, app);
    expect(one.value).toEqual(note(1, { image: 'old', summary: 'New', scans: ['x'] }));
    const notes = await app.notes([]);
    const draft = app.entity('note', { parentId: 1, create: true });
    await settle(() => {
      draft.edit({ summary: 'Row', image: a });
      draft.save();
    });
    expect(notes.value).toEqual([{ id: expect.any(String), summary: 'Row' }]);
    await api.reply('POST /boards/1/notes', { id: 5 }, 201);
    expect(notes.value).toEqual([{ id: 5, summary: 'Row' }]);
  });

  it('is made by autosave, which does not repeat a cancelled one', async () => {
    const one = await createUploadApp().note({}, { autosave: 100 });
    fakeTime();
    await settle(() => one.set('image', a));
    await elapse(100);
    await api.take(PATCH);
    await settle(one.cancelUpload);
    await settle(() => window.dispatchEvent(new Event('online')));
    await settle(one.unmount);
    expect(api.open).toEqual([]);
  });

  it('gets more time for a larger file, where no progress can be seen', async () => {
    fakeTime();
    const app = createUploadApp({}, { request: { ...byFetch, timeout: 1000 } });
    const { one, request } = await startSave({ image: file('a', '', 'x'.repeat(20_000)) }, {}, app);
    await elapse(2999);
    expect([one.saving, one.progress]).toEqual([true, null]);
    await elapse(1);
    expect([request.aborted, one.draft.reason]).toEqual([true, 'The upload timed out after 3000 ms.']);
  });
});
