// The helpers for apps with their own reducers.
import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useContext } from 'react';
import { Provider, useDispatch, useSelector } from 'react-redux';
import { applyMiddleware, legacy_createStore } from 'redux';
import { thunk } from 'redux-thunk';
import {
  EntityData,
  EntityDataContext,
  EntityState,
  EntityStringField,
  Http,
  ReduxAC,
  ReduxActions,
  ReduxReducers,
  useEntityField,
} from 'reflorp/forms';
import { z } from 'zod';
import { api, settle } from '../support/api';
import { createStore } from '../support/app';
import { click, input } from '../support/forms';

const NEW = {
  pathChange: {},
  pathInitial: {},
  pathError: {},
  pathMode: {},
  pathLoading: {},
  pathUpdating: {},
  loading: false,
  updating: false,
};
const WHOLE = { devModeChecks: { identityFunctionCheck: 'never' } };
const ISO = expect.stringMatching(/^\d{4}-\d\d-\d\dT/);

const change = ReduxAC.stage('CHANGE');
const toggle = ReduxAC.toggleMode('TOGGLE', 'edit');
const fetchUser = ReduxAC.httpRequest('FETCH', () => Http.get('/me'), {
  loading: true,
  loadResponse: true,
  responsePath: 'user',
});
const saveUser = ReduxAC.httpRequest('SAVE', (user) => Http.put('/me', user), {
  updating: true,
  loadResponse: true,
  clean: true,
});
const TYPES = { stage: 'CHANGE', toggleMode: 'TOGGLE', httpRequest: ['FETCH', 'SAVE'], clear: 'CLEAR' };

describe('EntityState', () => {
  it('stages over the data, remembers the first former value, and keeps that through a load', () => {
    expect(EntityState.initialize()).toEqual(NEW);
    let state = EntityState.load({ a: { b: 1 }, c: 1 });
    for (const value of [2, 3]) state = EntityState.stage('a.b', value, state);
    state = EntityState.pathError('c', { message: 'Bad' }, EntityState.error({ message: 'Worse' }, state));
    expect(state).toMatchObject({
      data: { a: { b: 1 } },
      pathChange: { 'a.b': 3 },
      pathInitial: { 'a.b': 1 },
      pathError: { c: { message: 'Bad' } },
    });
    expect(EntityState.clean(state)).toEqual({ ...NEW, data: state.data });
    state = EntityState.load({ a: { b: 9, d: 9 } }, state);
    expect([EntityState.dataWithChanges(state), state.error, state.pathError]).toEqual([
      { a: { b: 3, d: 9 } },
      undefined,
      {},
    ]);
  });

  it('works on a state inside a larger object', () => {
    const source = EntityState.set(
      'a',
      undefined,
      EntityState.load({ a: 1, b: 2 }, { other: 1 }, 'pages.user'),
      'pages.user',
    );
    expect(source).toEqual({ other: 1, pages: { user: { ...NEW, data: { b: 2 } } } });
    expect([EntityState.clear(source, 'pages.user'), EntityState.clear(source.pages.user)]).toStrictEqual([
      { other: 1, pages: {} },
      undefined,
    ]);
  });

  it('lets the later of two overlapping changes win, and errors follow moved rows', () => {
    let state = EntityState.pathError(
      'rows.0.a',
      { message: 'Bad' },
      EntityState.stage('rows.0.a', 5, EntityState.load({ rows: [{ a: 1 }, { a: 2 }] })),
    );
    state = EntityState.stage('rows.0.a', 7, EntityState.stage('rows', [{ a: 2 }, { a: 5 }], state));
    expect([EntityState.dataWithChanges(state), state.pathError]).toEqual([
      { rows: [{ a: 7 }, { a: 5 }] },
      { 'rows.1.a': { message: 'Bad' } },
    ]);
  });

  it('validates the data with its changes, and names what it cannot use', () => {
    const state = EntityState.stage('name', '', EntityState.load({ name: 'Ada' }));
    expect(EntityState.validate(z.object({ name: z.string().min(1, 'Needed') }), state).pathError).toEqual({
      name: { message: 'Needed' },
    });
    expect(() => EntityState.validate({ type: 'object' }, state)).toThrow(/jsonSchema\(\)/);
    expect(() => EntityState.stage('items.999999999', 1, state)).toThrow(/past the end/);
  });
});

it('has a reducer for each action, with the timestamps from the actions', () => {
  const names = ['initialize', 'load', 'set', 'stage', 'error', 'pathError', 'clean', 'clear'];
  const store = createStore({
    reducer: ReduxReducers.generateAt('user', Object.fromEntries(names.map((name) => [name, name]))),
  });
  const after = (name, ...args) => (store.dispatch(ReduxActions[name](name)(...args)), store.getState().user);
  expect(after('initialize')).toEqual({ ...NEW, initializedAt: ISO });
  expect(after('load', { a: 1 })).toMatchObject({ data: { a: 1 }, loadedAt: ISO });
  expect(after('set', 'b', 2).data).toEqual({ a: 1, b: 2 });
  expect(after('stage', 'a', 3)).toMatchObject({ pathChange: { a: 3 }, changedAt: ISO });
  expect(after('error', new Error('Bad')).error).toStrictEqual({ message: 'Bad' });
  expect(after('pathError', 'a', { message: 'Odd' }).pathError).toEqual({ a: { message: 'Odd' } });
  expect(after('clean')).toMatchObject({ ...NEW, error: undefined });
  expect(after('clear')).toBeUndefined();
  expect(ReduxReducers.load({}, { type: '', data: 1, at: 'then' }, 'user').user.loadedAt).toBe('then');
  expect(() => ReduxReducers.generate({ change: 'CHANGE' })).toThrow(/"change" is no kind of action/);
});

it('runs a profile form from end to end', async () => {
  const store = legacy_createStore(ReduxReducers.generate(TYPES), applyMiddleware(thunk));
  function Name() {
    const { mode, value, loading } = useEntityField('name');
    return loading ? (
      'Loading'
    ) : mode === 'edit' ? (
      <>
        <EntityStringField path="name" label="Name" />
        <EntityStringField path="address.city" label="City" />
      </>
    ) : (
      <h1>{value}</h1>
    );
  }
  function Profile() {
    const [user, dispatch] = [useSelector((state) => state, WHOLE), useDispatch()];
    return (
      <EntityData state={user} onChange={(path, value) => dispatch(change(path, value))}>
        <Name />
        <button onClick={(event) => dispatch(toggle(event))}>Edit</button>
        <button onClick={() => dispatch(saveUser(EntityState.dataWithChanges(user)))}>Save</button>
      </EntityData>
    );
  }
  render(
    <Provider store={store}>
      <Profile />
    </Provider>,
  );
  await settle(() => store.dispatch(fetchUser()));
  expect([screen.getByText(/Loading/), store.getState().pending]).toEqual([expect.anything(), true]);
  await api.reply('GET /me', { user: { name: 'Ada', address: { city: 'Rome' } } });
  expect(screen.getByRole('heading')).toHaveTextContent('Ada');

  await click('Edit');
  for (const label of ['Name', 'City']) await userEvent.type(input(label), '!');
  expect(document.querySelectorAll('input[data-changed]')).toHaveLength(2);
  await click('Save');
  await api.reply('PUT /me', { message: 'Invalid', errors: { 'address.city': ['Unknown'] } }, 422);
  expect(input('City')).toHaveAccessibleDescription('Unknown');
  expect(input('City')).toHaveFocus();
  expect(store.getState()).toMatchObject({ error: { statusCode: 422 }, updating: false, pending: false });

  await userEvent.keyboard('a');
  await click('Save');
  await userEvent.type(input('Name'), '?');
  const save = await api.take('PUT /me');
  await save.reply(save.body);
  expect(store.getState()).toMatchObject({
    data: { name: 'Ada!', address: { city: 'Rome!a' } },
    error: undefined,
  });
  expect([store.getState().pathChange, screen.queryByRole('alert')]).toEqual([{ name: 'Ada!?' }, null]);
});

it('shows one of several companies in edit mode, and saves and removes it alone', async () => {
  const companies = EntityState.load([{ name: 'Acme' }, { name: 'Bolt' }, { name: 'Core' }]);
  const store = createStore({ reducer: ReduxReducers.generate(TYPES, companies) });
  function Company() {
    const { mode, data, updating } = useContext(EntityDataContext);
    return updating ? 'Saving' : mode === 'edit' ? <EntityStringField path="name" label="Name" /> : data.name;
  }
  const Companies = () => (
    <EntityData
      state={useSelector((state) => state, WHOLE)}
      iterate
      onChange={(...args) => store.dispatch(change(...args))}
    >
      <Company />
    </EntityData>
  );
  render(
    <Provider store={store}>
      <Companies />
    </Provider>,
  );
  await settle(() => store.dispatch(toggle(1)));
  await userEvent.type(input('Name'), '!');
  expect([document.body.textContent, store.getState().pathChange]).toEqual([
    'AcmeNameCore',
    { '1.name': 'Bolt!' },
  ]);

  await settle(() =>
    store.dispatch(
      ReduxAC.httpRequest('SAVE', () => Http.patch('/c/2', {}), {
        path: 1,
        updating: true,
        loadResponse: true,
        clean: true,
      })(),
    ),
  );
  expect(document.body).toHaveTextContent('AcmeSavingCore');
  await api.reply('PATCH /c/2', undefined, 204);
  await settle(() =>
    store.dispatch(ReduxAC.httpRequest('SAVE', () => undefined, { path: 0, clear: true })()),
  );
  expect(store.getState()).toMatchObject({
    data: [{ name: 'Bolt!' }, { name: 'Core' }],
    pathMode: { 0: 'edit' },
  });
});

describe('httpRequest', () => {
  const create = () => createStore({ reducer: ReduxReducers.generate(TYPES) });

  it('stores the reply by default, and rejects only for a caller that waits', async () => {
    const store = create();
    const request = ReduxAC.httpRequest('FETCH', async (text) => JSON.parse(text));
    expect(await store.dispatch(request('{"a":1}'))).toEqual({ a: 1 });
    await settle(() => void store.dispatch(request('{')));
    expect(store.getState()).toMatchObject({
      data: { a: 1 },
      error: { message: expect.stringContaining('JSON') },
    });
    await expect(store.dispatch(request('{'))).rejects.toThrow(SyntaxError);
  });

  it.each([
    ['a later read', (store) => store.dispatch(fetchUser()), 'GET /me', { user: 'new' }],
    ['a write', (store) => store.dispatch(saveUser({})), 'PUT /me', 'new'],
  ])('does not let an older reply, or its failure, overwrite %s', async (_, start, line, body) => {
    const store = create();
    await settle(() => (store.dispatch(fetchUser()), store.dispatch(fetchUser())));
    const older = [await api.take('GET /me'), await api.take('GET /me')];
    await settle(() => start(store));
    await api.reply(line, body);
    await older[0].reply({ user: 'old' });
    await older[1].reply({}, 500);
    expect(store.getState()).toMatchObject({ data: 'new', error: undefined, loading: false, pending: false });
  });

  it('ignores a reply for a state that was cleared', async () => {
    const store = create();
    await settle(() => (store.dispatch(fetchUser()), store.dispatch(ReduxAC.clear('CLEAR')())));
    await api.reply('GET /me', { user: 'secret' });
    expect(store.getState()).toEqual(NEW);
  });
});

describe('Http', () => {
  it('merges options, and encodes queries and bodies', async () => {
    const http = Http.withOptions({ baseUrl: '/api', headers: { a: '1' } }).withOptions({
      headers: { b: '2' },
    });
    const result = http.delete('/x', { q: 'a&b' });
    const { request } = await api.reply('DELETE /api/x?q=a%26b', { n: 1 }, 202);
    expect([await result, request.credentials, request.headers.get('a'), request.headers.get('b')]).toEqual([
      { statusCode: 202, response: { n: 1 } },
      'include',
      '1',
      '2',
    ]);
    http.request({
      path: '/form',
      method: 'post',
      body: { a: 'b c' },
      contentType: 'application/x-www-form-urlencoded',
    });
    expect((await api.reply('POST /api/form', {})).text).toBe('a=b%20c');
    http.post('/upload', new FormData());
    expect((await api.reply('POST /api/upload', {})).headers.get('content-type')).toMatch(/^multipart/);
  });

  it('throws errors with statusCode, details and connectionError', async () => {
    const errors = Promise.all(['/a', '/b'].map((path) => Http.get(path).catch((error) => error)));
    await api.reply('GET /a', { message: 'No' }, 403);
    await (await api.take('GET /b')).drop();
    expect(await errors).toMatchObject([
      { message: 'No', statusCode: 403, details: { message: 'No' }, connectionError: false },
      { statusCode: undefined, connectionError: true },
    ]);
  });
});
