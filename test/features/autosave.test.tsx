// Autosave, and what keeps the user's hands where they are.
import { fireEvent, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { createPortal } from 'react-dom';
import { useEntity } from 'reflorp';
import { Control, EntityData, NumberField, StringField } from 'reflorp/forms';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';
import {
  CREATE,
  URL,
  click,
  errors,
  input,
  mountForm,
  reason,
  retype,
  saved,
  submit,
} from '../support/forms';

const PATCH = `PATCH ${URL}`;
const FIELDS = (
  <>
    <StringField path="summary" label="Summary" />
    <StringField path="body" label="Body" />
    <NumberField path="size" label="Size" />
  </>
);

/** Types without user-event, whose own waits a fake clock would stop. */
const type = (label, value) =>
  settle(() => (input(label).focus(), fireEvent.input(input(label), { target: { value } })));

describe('autosave', () => {
  async function mount(fields = FIELDS, options = {}) {
    const form = await mountForm(fields, {}, { entry: { autosave: 500 }, ...options });
    fakeTime();
    return form;
  }

  it('saves after a pause, and then what was typed meanwhile', async () => {
    const { current } = await mount();
    for (const text of ['a', 'ab']) {
      await type('Body', text);
      await elapse(499);
    }
    expect(api.open).toEqual([]);
    await elapse(1);
    const first = await api.take(PATCH);
    await type('Body', 'abc');
    await elapse(500);
    await first.reply(saved({ body: 'ab' }));
    const second = await api.reply(PATCH, saved({ body: 'abc' }));
    await elapse(5000);
    expect([first.body, second.body, current().dirty, api.open]).toEqual([
      { body: 'ab' },
      { body: 'abc' },
      false,
      [],
    ]);
  });

  it('leaves the focus alone after a refusal, and does not repeat it', async () => {
    const { unmount } = await mount();
    await type('Summary', 'Taken');
    await elapse(500);
    input('Body').focus();
    await api.reply(PATCH, { summary: ['Taken'] }, 422);
    await elapse(5000);
    expect([errors(), document.activeElement]).toEqual([['Taken'], input('Body')]);
    await settle(unmount);
    expect(api.open).toEqual([]);
  });

  it.each([
    ['a built-in field', FIELDS],
    [
      'a spread input',
      <Control path="body">{({ inputProps }) => <input aria-label="Body" {...inputProps} />}</Control>,
    ],
  ])('keeps the space that the server has trimmed in %s, until it is left', async (_, fields) => {
    const { current } = await mount(fields);
    await type('Body', 'buy ');
    await elapse(500);
    await api.reply(PATCH, saved({ body: 'buy' }));
    await elapse(5000);
    expect([input('Body').value, current().dirty, input('Body').dataset.changed, api.open]).toEqual([
      'buy ',
      false,
      undefined,
      [],
    ]);
    await type('Body', 'buy milk ');
    await elapse(500);
    await api.reply(PATCH, saved({ body: 'buy milk' }));
    await settle(() => input('Body').blur());
    expect(input('Body').value).toBe('buy milk');
  });

  it('waits out a composition', async () => {
    await mount();
    input('Body').focus();
    fireEvent.compositionStart(input('Body'));
    await type('Body', 'ni');
    await elapse(5000);
    await type('Body', '你');
    fireEvent.compositionEnd(input('Body'));
    await elapse(500);
    expect((await api.take(PATCH)).body).toEqual({ body: '你' });
  });

  it.each([
    ['the entry unmounts', (form) => form.unmount(), 'a', true],
    ['the page goes', () => window.dispatchEvent(new Event('pagehide')), 'a', true],
    [
      'the page goes with more than keepalive can carry',
      () => window.dispatchEvent(new Event('pagehide')),
      'ä'.repeat(40_000),
      undefined,
    ],
    [
      'the page is hidden',
      () => {
        jest.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
        document.dispatchEvent(new Event('visibilitychange'));
      },
      'a',
      true,
    ],
  ])('saves at once when %s', async (_, leave, body, keepalive) => {
    const form = await mount();
    const spy = jest.spyOn(globalThis, 'fetch');
    await type('Body', body);
    await settle(() => leave(form));
    expect([(await api.take(PATCH)).body, spy.mock.calls.map(([, init]) => init.keepalive)]).toEqual([
      { body },
      [keepalive],
    ]);
  });

  it('tries again when the network returns, also after its unmount', async () => {
    const { unmount } = await mount();
    await type('Body', 'a');
    await settle(unmount);
    await (await api.take(PATCH)).drop();
    await elapse(5000);
    expect(api.open).toEqual([]);
    await settle(() => window.dispatchEvent(new Event('online')));
    expect((await api.take(PATCH)).body).toEqual({ body: 'a' });
  });

  it('saves no half of a number, and the rest', async () => {
    await mount();
    await type('Body', 'a');
    for (const text of ['1', '1,00', '1,000']) await type('Size', text);
    await elapse(500);
    expect((await api.take(PATCH)).body).toEqual({ body: 'a' });
  });

  it("does not save over someone else's change under a lock", async () => {
    const { current } = await mountForm(FIELDS, { v: 1 }, { entry: { autosave: 500 }, lock: { field: 'v' } });
    fakeTime();
    await type('Summary', 'Mine');
    await elapse(500);
    await api.reply(PATCH, {}, 409);
    await api.reply(`GET ${URL}`, saved({ summary: 'Theirs', v: 2 }));
    await type('Summary', 'Mine!');
    await elapse(500);
    expect([api.open, reason()]).toEqual([[], 'Someone else has changed "summary".']);
    await settle(() => current().save());
    expect((await api.take(PATCH)).body).toEqual({ summary: 'Mine!', v: 2 });
  });

  it.each([
    [{ create: true, autosave: 500 }, /autosave needs a record/],
    [{ id: 1, autosave: true }, /autosave is a pause in milliseconds/],
  ])('refuses %j', (entry, message) => {
    expect(() => createApp().client.entity('board', entry)).toThrow(message);
  });
});

describe('the focus', () => {
  it.each([
    ['goes to the refused field', () => undefined, 'Summary'],
    ['stays once the user has typed on', () => userEvent.type(input('Body'), 'a'), 'Body'],
    ['stays once they have typed in another form', () => userEvent.type(input('Search'), 'a'), 'Search'],
  ])('%s', async (_, meanwhile, focused) => {
    const { app } = await mountForm(FIELDS);
    app.render(<input aria-label="Search" />);
    await userEvent.type(input('Summary'), '!');
    const request = await submit();
    await meanwhile();
    await request.reply({ summary: ['Taken'] }, 422);
    expect([errors(), document.activeElement]).toEqual([['Taken'], input(focused)]);
  });

  it("stays for a save of the app's own", async () => {
    const { current } = await mountForm(FIELDS);
    await settle(() => (current().set('summary', 'x'), current().save()));
    await api.reply(PATCH, { summary: ['Taken'] }, 422);
    expect([errors(), document.activeElement]).toEqual([['Taken'], document.body]);
  });
});

describe('a second submit during a create', () => {
  it('sends nothing, and keeps the mended text', async () => {
    const { current } = await mountForm(FIELDS, null);
    await userEvent.type(input('Summary'), 'Mlik');
    const request = await submit(CREATE);
    await retype('Summary', 'Milk');
    let result;
    await settle(() => (result = current().save({ type: 'click', preventDefault() {} })));
    expect(await result).toMatchObject({ ok: false, failure: { kind: 'invalid' } });
    await request.reply(saved({ summary: 'Mlik' }), 201);
    expect([api.lines, input('Summary').value]).toEqual([[CREATE], 'Milk']);
  });

  it('is another record after a reset', async () => {
    await mountForm(FIELDS, null);
    await userEvent.type(input('Summary'), 'A');
    const request = await submit(CREATE);
    await click('Reset');
    await userEvent.type(input('Summary'), 'B{Enter}');
    await request.reply(saved({ summary: 'A' }), 201);
    expect((await api.take(CREATE)).body).toEqual({ summary: 'B' });
  });
});

it.each([
  ['its reply', async (request, record) => request.reply(record)],
  [
    'the read-back',
    async (request, record) => (await request.reply(undefined, 204), api.reply(`GET ${URL}`, record)),
  ],
])('gives a new row that is typed in during its save the id in %s', async (_, answer) => {
  const { current } = await mountForm(
    <EntityData path="tasks" iterate>
      <StringField path="text" label="Task" />
    </EntityData>,
    { tasks: [{ id: 1, text: 'old' }] },
  );
  await settle(() => current().set('tasks', [{ id: 1, text: 'old' }, { text: 'a' }, { text: 'b' }]));
  const request = await submit();
  const field = screen.getAllByLabelText('Task')[2];
  await userEvent.type(field, 'c');
  await settle(() => {
    const [old, a, b] = current().draft.value.tasks;
    current().set('tasks', [{ text: 'new' }, b, old, a]);
    current().save();
  });
  await answer(
    request,
    saved({
      tasks: [
        { id: 1, text: 'old' },
        { id: 2, text: 'a', done: false },
        { id: 3, text: 'b', done: false },
      ],
    }),
  );
  expect([(await api.take(PATCH)).body.tasks, current().conflicts]).toEqual([
    [
      { text: 'new' },
      { id: 3, text: 'bc', done: false },
      { id: 1, text: 'old' },
      { id: 2, text: 'a', done: false },
    ],
    {},
  ]);
});

it("does not take a portal's submit for its own", async () => {
  function Dialog() {
    const board = useEntity('board', { create: true });
    return createPortal(
      <form onSubmit={board.save}>
        <button>Add</button>
      </form>,
      document.body,
    );
  }
  const { current } = await mountForm(
    <>
      {FIELDS}
      <Dialog />
    </>,
  );
  await userEvent.type(input('Summary'), '!');
  await click('Add');
  await settle();
  expect([api.open, current().dirty, reason()]).toEqual([['POST /boards'], true, '']);
});
