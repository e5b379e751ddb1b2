// A server shows a nested record sometimes whole, and sometimes by its id.
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const LIST = '/boards/1/notes';
const URL = `${LIST}/1`;
const [SEVEN, ANN] = [
  { id: 7, name: 'Urgent' },
  { id: 5, name: 'Ann' },
];
const WHOLE = { tags: [SEVEN], author: ANN };

async function bringRow(app, fields) {
  app.list('notes', { parentId: 1, load: true });
  await api.reply(`GET ${LIST}`, [note(1, fields)]);
}

it.each([
  ["a list's row", bringRow],
  ['a push', (app, fields) => settle(() => app.client.receive('note', note(1, fields), { parentId: 1 }))],
  [
    'a load with another query',
    async (app, fields) => {
      app.entity('note', { id: 1, parentId: 1, load: true, query: { flat: 1 } });
      await api.reply(`GET ${URL}?flat=1`, note(1, fields));
    },
  ],
])('the ids in %s keep the objects, and are no conflict', async (_, bring) => {
  const app = createApp();
  const one = await app.note(WHOLE);
  await settle(() => one.set('tags.0.name', 'Typed'));
  await bring(app, { tags: [7], author: '5' });
  expect([one.value, one.conflicts]).toEqual([note(1, WHOLE), {}]);
});

it('other ids replace the objects', async () => {
  const app = createApp();
  const one = await app.note(WHOLE);
  await bringRow(app, { tags: [8, 7], author: 6 });
  expect(one.value).toEqual(note(1, { tags: [8, SEVEN], author: 6 }));
});

it.each([
  [{ summary: 'New' }, [7], [SEVEN]],
  [{ tags: [7, 8] }, [7, 8], [SEVEN, 8]],
])(
  'the ids in the reply to a save of %j keep the objects, with no further request',
  async (fields, ids, tags) => {
    const one = await createApp().note(WHOLE);
    await settle(() => (one.edit(fields), one.save()));
    await api.reply(`PATCH ${URL}`, note(1, { ...fields, tags: ids, author: 5 }));
    expect([one.value.tags, one.value.author, api.open]).toEqual([tags, ANN, []]);
  },
);

it('an edited object shows as it was sent until it is read back', async () => {
  const one = await createApp().note(WHOLE);
  await settle(() => (one.set('tags.0.name', 'Typed'), one.save()));
  await api.reply(`PATCH ${URL}`, note(1, { tags: [7], author: 5 }));
  expect([one.value.tags, api.open]).toEqual([[{ id: 7, name: 'Typed' }], [`GET ${URL}`]]);
});

it('ids stay ids after a save that has sent objects', async () => {
  const one = await createApp().note({ tags: [7] });
  await settle(() => (one.edit({ tags: [{ id: 7, name: 'Typed' }] }), one.save()));
  await api.reply(`PATCH ${URL}`, note(1, { tags: [7] }));
  expect(one.value.tags).toEqual([7]);
});

it('a PUT sends ids where its load has ids, though a list has brought the objects', async () => {
  const app = createApp({ dialect: { updateMethod: 'PUT' } });
  await bringRow(app, WHOLE);
  const one = await app.note({ tags: [7], author: 5 });
  await settle(() => (one.edit({ summary: 'New' }), one.save()));
  expect((await api.take(`PUT ${URL}`)).body).toEqual(note(1, { summary: 'New', tags: [7], author: 5 }));
});
