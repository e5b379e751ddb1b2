// A refusal is a refusal, and a record is a record.
import { jsonApi } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const text = (body) => new Response(body);

async function update(body, fields = {}, edit = { summary: 'New' }, options = {}) {
  const one = await createApp(options).note(fields);
  await settle(() => (one.edit(edit), one.save()));
  await api.reply(`PATCH ${URL}`, body);
  return one;
}

async function del(body, status = 200, fields = {}) {
  const app = createApp();
  const [list, one] = [await app.notes([1]), await app.note(fields)];
  await settle(() => one.del());
  await api.reply(`DELETE ${URL}`, body, status);
  return { list, one };
}

describe.each([
  [{ code: 500, message: 'No', data: null }],
  [{ code: '403', msg: 'No' }],
  [{ status: 422 }],
  [{ status: false }],
  [{ isSuccess: false }],
  [{ id: 1, success: false, errors: ['No'] }],
  [{ id: 1, code: 409, message: 'No' }],
  [{ success: false, data: note(1, { summary: 'New' }) }],
  [false],
  ['Error: locked'],
])('a 200 with %j', (body) => {
  it('refuses an update', async () => {
    const one = await update(body);
    expect([one.value, one.changes, one.draft.rejected]).toEqual([note(1), { summary: 'New' }, true]);
  });

  it('refuses a delete', async () => {
    const { list, one } = await del(body);
    expect([list.ids, one.draft.rejected]).toEqual([[1], true]);
  });
});

describe('data', () => {
  it.each([
    ['that was sent', {}, { status: 404 }, { id: 1, status: 404 }],
    ['that was sent, in a reply without an id', {}, { status: 'failed' }, { status: 'failed' }],
    ['that the record has', { success: true }, { summary: 'New' }, { id: 1, summary: 'New', success: false }],
    [
      'that is new, beside all that was sent',
      {},
      { summary: 'New' },
      { id: 1, summary: 'New', error: 'Timeout' },
    ],
  ])('is a key %s', async (_, fields, edit, body) => {
    const one = await update(body, fields, edit);
    expect([one.value, one.draft.rejected]).toEqual([note(1, body), false]);
  });

  it('is not a key that the record has, in a body that is no record', async () => {
    expect((await update({ status: 'error' }, { status: 'open' })).draft.rejected).toBe(true);
  });

  it('is all of a deleted record that comes back as the reply', async () => {
    expect((await del(note(1, { status: 'failed' }))).list.ids).toEqual([]);
  });

  it.each([
    [{ snakeCase: true }, { job_id: 1, status: 'failed' }],
    [{ readRecord: ({ body }) => ({ jobId: body.key, status: body.status }) }, { key: 1, status: 'failed' }],
  ])("is every key of a single load's record (%#)", async (dialect, body) => {
    const job = createApp({ dialect, entities: { job: { idField: 'jobId' } } }).entity('job', {
      id: 1,
      load: true,
    });
    await api.reply('GET /jobs/1', body);
    expect(job.value).toEqual({ jobId: 1, status: 'failed' });
  });

  it('is every key of a created record', async () => {
    const draft = createApp().entity('note', { parentId: 1, create: true });
    await settle(() => (draft.edit({ summary: 'Note 7' }), draft.save()));
    await api.reply(`POST ${LIST}`, note(7, { success: false, status: 500 }), 201);
    expect([draft.rejected, draft.dirty]).toEqual([false, false]);
  });
});

it('lets isError decide first, for reads and writes', async () => {
  const dialect = { isError: ({ body }) => ('result' in body ? body.result !== 'yes' : undefined) };
  const one = await update({ result: 'no', message: 'Locked' }, {}, { a: 1 }, { dialect });
  expect(one.draft.reason).toBe('Locked');
  await settle(() => one.save());
  await api.reply(`PATCH ${URL}`, note(1, { a: 1, result: 'yes', success: false }));
  await settle(() => one.refresh());
  await api.reply(`GET ${URL}`, note(1, { result: 'no' }));
  expect([one.dirty, one.failure.kind]).toEqual([false, 'http']);
});

describe('plain text', () => {
  it('confirms a delete, unless it is a page', async () => {
    expect((await del(text('Note deleted.'))).list.ids).toEqual([]);
    expect((await del(text('<html>Log in'))).list.ids).toEqual([1]);
  });

  it.each([
    ['New', false],
    ['Note 1', true],
  ])('after an update leaves the verdict to a read-back that shows %j', async (summary, rejected) => {
    const one = await update(text('Done'));
    expect(one.saving).toBe(true);
    await api.reply(`GET ${URL}`, note(1, { summary }));
    expect([one.draft.rejected, one.draft.value.summary]).toEqual([rejected, 'New']);
  });
});

it('fails a delete that gives 404, and asks the lists', async () => {
  const { list, one } = await del({}, 404);
  await api.reply(`GET ${LIST}`, []);
  expect([one.draft.rejected, list.ids]).toEqual([true, []]);
});

describe('a 202', () => {
  it.each([
    [undefined, false],
    [{ id: 2, status: 'queued' }, false],
    [{ id: 2, title: 'Import' }, true],
  ])('with %j makes no record of a job (optimistic: %s)', async (body, optimistic) => {
    const app = createApp({ optimistic });
    const boards = app.list('boards', { load: true });
    await api.reply('GET /boards', [{ id: 2, title: 'Two' }]);
    const onCreate = jest.fn();
    const draft = app.entity('board', { create: true, onCreate });
    let result;
    await settle(() => (draft.edit({ title: 'New' }), (result = draft.save())));
    await api.reply('POST /boards', body, 202, { location: '/jobs/2' });
    const [[created]] = onCreate.mock.calls;
    expect([await result, created.value, draft.dirty]).toEqual([
      { ok: true, value: { title: 'New' } },
      { title: 'New' },
      false,
    ]);
    await settle(() => created.del());
    expect([boards.value, api.open]).toEqual([[{ id: 2, title: 'Two' }], ['GET /boards']]);
  });

  it('that has an id and echoes what was sent is the record', async () => {
    const app = createApp();
    const list = await app.notes([]);
    const draft = app.entity('note', { parentId: 1, create: true });
    await settle(() => (draft.edit({ summary: 'Note 7' }), draft.save()));
    await api.reply(`POST ${LIST}`, note(7), 202);
    expect([list.value, api.open]).toEqual([[note(7)], []]);
  });

  it.each([1, 9])('to an update is not merged into the record, with the id %i', async (id) => {
    const one = await createApp().note();
    await settle(() => (one.edit({ summary: 'New' }), one.save()));
    await api.reply(`PATCH ${URL}`, { id, state: 'queued' }, 202);
    expect([one.value, one.dirty]).toEqual([note(1, { summary: 'New' }), false]);
  });
});

describe("an action's reply", () => {
  async function call(body, status, headers?, method = 'POST') {
    const one = await createApp().note();
    let result;
    await settle(() => (result = one.call('act', { method })));
    await api.reply(`${method} ${URL}/act`, body, status, headers);
    return { one, result: await result };
  }

  it.each([
    ['201', { id: 1, text: 'Hi' }, 201, {}],
    ['its Location', note(1, { text: 'Hi' }), 200, { location: '/comments/1' }],
    ['its type', { id: 1, type: 'comment' }, 200, {}],
    ['a key that points at the record', { id: 1, note_id: 1 }, 200, {}],
    ['another id', note(2), 200, {}],
    ['text', 'Sent', 200, {}],
  ])('is not the record, by %s, which is then read back', async (_, body, status, headers) => {
    const { one, result } = await call(body, status, headers);
    expect([one.value, result.value, api.open]).toEqual([note(1), body, [`GET ${URL}`]]);
  });

  it.each([
    [200, {}],
    [201, {}],
    [201, { location: `http://localhost${URL}` }],
  ])('is the record with %i and %j', async (status, headers) => {
    const { one } = await call(note(1, { likes: 1 }), status, headers);
    expect([one.value.likes, api.open]).toEqual([1, []]);
  });

  it('is not the record if JSON:API names another type', async () => {
    const one = createApp({ dialect: jsonApi() }).entity('board', { id: 1, load: true });
    await api.reply('GET /boards/1', { data: { type: 'boards', id: '1', attributes: {} } });
    await settle(() => one.call('owner', { method: 'GET' }));
    await api.reply('GET /boards/1/owner', { data: { type: 'users', id: '1', attributes: { name: 'Ada' } } });
    expect([one.value, api.open]).toEqual([{ id: '1' }, []]);
  });
});
