// What is typed into a secret field is in no slice and no action.
import { combineReducers } from '@reduxjs/toolkit';
import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useState } from 'react';
import { reducer, useEntity } from 'reflorp';
import { Control, EntityData, StringField } from 'reflorp/forms';
import { z } from 'zod';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore } from '../support/app';
import { click, errors, input, retype } from '../support/forms';

const SECRET = 'hunter2';
const ME = { id: 1, name: 'Ada' };
let seen;

/** An app that notes each action, and the slice after it. */
function watchedApp(user = {}) {
  seen = [];
  const root = combineReducers({ reflorp: reducer });
  const watching = (state, action) => {
    const next = root(state, action);
    seen.push(JSON.stringify([action, next]));
    return next;
  };
  return createApp({ entities: { user } }, { store: createStore({ reducer: watching }) });
}
afterEach(() => expect(seen.filter((each) => each.includes('hunt'))).toEqual([]));

function Form({ children, ...entry }) {
  const user = useEntity('user', entry);
  return (
    <form onSubmit={user.save}>
      <EntityData state={user}>{typeof children === 'function' ? () => children(user) : children}</EntityData>
      <button>Save</button>
    </form>
  );
}
const PIN = <StringField path="pin" label="Pin" type="password" />;

async function mount(fields, user?, entry?) {
  const app = watchedApp(user);
  const me = app.entity('user', { id: 1, load: true });
  await api.reply('GET /users/1', ME);
  return {
    app,
    me,
    ...app.render(
      <Form id={1} {...entry}>
        {fields}
      </Form>,
    ),
  };
}

it.each([
  ['a built-in input', PIN, {}],
  ['a declared field', <StringField path="pin" label="Pin" />, { secret: ['pin'] }],
  [
    'a spread input',
    <Control path="pin">
      {({ inputProps }) => <input aria-label="Pin" type="password" {...inputProps} />}
    </Control>,
    {},
  ],
  [
    'handleChange',
    (user) => <input aria-label="Pin" name="pin" type="password" onChange={user.handleChange} />,
    {},
  ],
])('shows, sends and drops what is typed into %s', async (_, field, user) => {
  const { me } = await mount(field, user);
  await userEvent.type(input('Pin'), SECRET);
  expect([me.draft.value.pin, me.changes, me.dirty]).toEqual([SECRET, { pin: SECRET }, true]);
  await click('Save');
  const request = await api.reply('PATCH /users/1', undefined, 204);
  expect([request.body, me.value, me.draft.value, me.dirty]).toEqual([{ pin: SECRET }, ME, ME, false]);
});

it('stays a secret once the input shows its text', async () => {
  function Toggled() {
    const [type, setType] = useState('password');
    return (
      <>
        <StringField path="pin" label="Pin" type={type} />
        <a onClick={() => setType('text')}>Show</a>
      </>
    );
  }
  const { me } = await mount(<Toggled />);
  await click('Show');
  await userEvent.type(input('Pin'), SECRET);
  expect(me.changes).toEqual({ pin: SECRET });
});

it('is seen by the schema, kept after a refusal, and masked where either quotes it', async () => {
  const pin = z.string().refine((text) => text.length > 4, { error: ({ input }) => `${input} is short` });
  const { me } = await mount(PIN, { schema: z.object({ pin }) });
  await userEvent.type(input('Pin'), 'hunt');
  await click('Save');
  expect(errors()).toEqual(['••• is short']);
  await retype('Pin', SECRET);
  await click('Save');
  await api.reply(
    'PATCH /users/1',
    { detail: [{ loc: ['body', 'pin'], msg: `"${SECRET}" is common`, input: SECRET }] },
    422,
  );
  expect([errors(), input('Pin').value, me.changes]).toEqual([['"•••" is common'], SECRET, { pin: SECRET }]);
});

it.each([false, true])('is not taken from the reply to a create, optimistic: %s', async (optimistic) => {
  const schema = z
    .object({ name: z.string(), pin: z.string().trim() })
    .transform((user) => ({ ...user, again: user.pin }));
  const app = watchedApp({ optimistic, schema, sendParsed: true, secret: ['pin'] });
  const users = app.list('users', { load: true });
  await api.reply('GET /users', []);
  const draft = app.entity('user', { create: true });
  await settle(() => (draft.edit({ name: 'Ada', pin: `${SECRET} ` }), draft.save()));
  expect(users.value).toEqual(optimistic ? [{ id: expect.any(String), name: 'Ada' }] : []);
  const { body } = await api.reply('POST /users', { ...ME, pin: SECRET, again: SECRET }, 201);
  expect([body, users.value, draft.draft.value]).toEqual([
    { name: 'Ada', pin: SECRET, again: SECRET },
    [ME],
    {},
  ]);
});

it('keeps a secret with its row, and gives each queued save its own', async () => {
  const { me } = await mount(null, { secret: ['keys.pin'] });
  await settle(() => {
    me.set('keys', [{ name: 'a', pin: `${SECRET}a` }]);
    me.save();
    me.set('keys', [
      { name: 'b', pin: `${SECRET}b` },
      { name: 'a', pin: `${SECRET}a` },
    ]);
    me.save();
    me.reset();
  });
  const first = await api.reply('PATCH /users/1', { ...ME, keys: [{ name: 'a' }] });
  await api.reply('GET /users/1', { ...ME, keys: [{ name: 'a' }] });
  const second = await api.take('PATCH /users/1');
  expect([first, second].map(({ body }) => body.keys.map(({ pin }) => pin))).toEqual([
    [`${SECRET}a`],
    [`${SECRET}b`, `${SECRET}a`],
  ]);
});

it.each(['half typed', 'refused', 'refused after the page has gone'])(
  "does not go out with the next page's save when it is %s",
  async (fate) => {
    const { me, unmount } = await mount(
      <>
        {PIN}
        <StringField path="name" label="Name" />
      </>,
      { optimistic: true },
    );
    await userEvent.type(input('Pin'), SECRET);
    await userEvent.type(input('Name'), '!');
    if (fate !== 'half typed') await click('Save');
    if (fate === 'refused') await api.reply('PATCH /users/1', {}, 500);
    await settle(unmount);
    if (api.open.length) await api.reply('PATCH /users/1', {}, 500);
    await settle(() => me.save());
    expect((await api.take('PATCH /users/1')).body).toEqual({ name: 'Ada!' });
  },
);

it("outlasts another entry's unmount, and in a create draft its own", async () => {
  const { app, me } = await mount(PIN);
  await userEvent.type(input('Pin'), SECRET);
  await settle(app.entity('user', { id: 1 }).unmount);
  const step = app.render(
    <Form create>
      <StringField path="pin" label="New" type="password" />
    </Form>,
  );
  await userEvent.type(input('New'), SECRET);
  await settle(step.unmount);
  expect([me.changes, app.client.entity('user', { create: true }).changes]).toEqual([
    { pin: SECRET },
    { pin: SECRET },
  ]);
});

it('is missing from a stored slice, in which the other edits are not', async () => {
  const { app, me } = await mount(null, { secret: ['pin', 'keys.pin'] });
  await settle(() => me.edit({ name: 'Eve', pin: SECRET, keys: [{ name: 'a', pin: SECRET }] }));
  const store = createStore({ preloadedState: JSON.parse(JSON.stringify(app.store.getState())) });
  expect(createApp({ entities: { user: {} } }, { store }).entity('user', { id: 1 }).changes).toEqual({
    name: 'Eve',
    keys: [{ name: 'a' }],
  });
});

it('is not autosaved, and blocks no autosave', async () => {
  const { me } = await mount(PIN, { schema: z.object({ pin: z.string().min(20) }) }, { autosave: 100 });
  await userEvent.type(screen.getByLabelText('Pin'), SECRET);
  fakeTime();
  await settle(() => me.set('name', 'Eve'));
  await elapse(100);
  const { body } = await api.reply('PATCH /users/1', { ...ME, name: 'Eve' });
  expect([body, me.changes]).toEqual([{ name: 'Eve' }, { pin: SECRET }]);
});
