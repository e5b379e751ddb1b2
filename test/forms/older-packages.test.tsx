// What code that was written for react-entity-data relies on.
import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { HttpResponse } from 'msw';
import { applyMiddleware, combineReducers, legacy_createStore } from 'redux';
import { thunk } from 'redux-thunk';
import {
  EntityData,
  EntityState,
  Http,
  NumberInput,
  ReduxAC,
  ReduxActions,
  ReduxReducers,
  StringInput,
  withEntityData,
} from 'reflorp/forms';
import { api } from '../support/api';

const storeOf = (user) => legacy_createStore(combineReducers({ user }), applyMiddleware(thunk));
const ADA = EntityState.load({ name: 'Ada', tags: ['a', 'b'] });
const WRONG = { message: 'Wrong' };

describe('actions', () => {
  const TYPES = { stage: 'STAGE', pathClean: 'UNDO', validate: 'CHECK', toggleMode: 'MODE' };
  const { stage, pathClean, validate, toggleMode } = ReduxAC.all(TYPES);

  it('are made by name, and reduced by kind', () => {
    const store = storeOf(ReduxReducers.generate(TYPES, ADA));
    const actions = [stage('name', 'Eve'), stage('age', 3), stage('city', 'Oslo'), pathClean('age')];
    actions.push(ReduxActions.pathClean('UNDO', 'city'), validate({ name: new Error('Wrong') }));
    for (const action of [...actions, toggleMode('name', 'edit')]) store.dispatch(action);
    const { pathChange, pathInitial, pathError, pathMode } = store.getState().user;
    expect([pathChange, pathInitial]).toEqual([{ name: 'Eve' }, { name: 'Ada' }]);
    expect([pathError, pathMode]).toEqual([{ name: WRONG }, { name: 'edit' }]);
  });

  it('refuse a name that has no creator', () => {
    expect(() => ReduxAC.all({ stag: 'A' })).toThrow('"stag" is no kind of action');
    expect(() => ReduxAC.all({ httpRequest: 'A' })).toThrow('ReduxActions.httpRequest(type, requestFn)');
  });

  it('hand a state’s data to a creator', () => {
    const store = storeOf(ReduxReducers.generate(TYPES, ADA));
    const send = ({ name }, greeting) => ({ type: 'SEND', text: `${greeting} ${name}` });
    store.dispatch(stage('name', 'Eve'));
    expect(store.dispatch(ReduxAC.withData('user', send)('Hi')).text).toBe('Hi Ada');
    expect(store.dispatch(ReduxAC.withChangedData('user', send)('Hi')).text).toBe('Hi Eve');
  });

  it.each([
    [() => 'Ada', ['START', 'DONE'], { data: 'Ada' }],
    [() => Promise.reject(new Error('Wrong')), ['START', 'FAIL'], { error: WRONG }],
  ])('take a type for each stage of a request (%#)', async (request, expected, state) => {
    const seen = [];
    const types = ['START', 'DONE', 'FAIL'];
    const note = (former, { type }) => (seen.push(type), former);
    const cases = Object.fromEntries(types.map((type) => [type, [ReduxReducers.httpRequest, note]]));
    const store = storeOf(ReduxReducers.createReducer(EntityState.initialize(), cases));
    await store.dispatch(ReduxAC.httpRequest(types, request)()).catch(() => undefined);
    expect(seen).toEqual(expected);
    expect(store.getState().user).toMatchObject({ ...state, pending: false });
  });

  it('clear a whole state to null, which Redux takes', async () => {
    const store = storeOf((state = ADA, action) =>
      action.type === 'DELETE' ? ReduxReducers.httpRequest(state, action) : state,
    );
    await store.dispatch(ReduxAC.httpRequest('DELETE', () => undefined, { clear: true })());
    expect(store.getState().user).toBeNull();
  });
});

describe('EntityState', () => {
  it('cleans a path inside a value that is staged whole', () => {
    const staged = EntityState.stage('tags', ['x', 'y'], ADA);
    expect(EntityState.dataWithChanges(EntityState.cleanPath('tags.0', staged)).tags).toEqual(['a', 'y']);
  });

  it('indents the data and the path maps', () => {
    const state = EntityState.pathError('name', WRONG, EntityState.stage('name', 'Eve', ADA));
    expect(EntityState.indent('team.lead', { user: state }, 'user').user).toMatchObject({
      data: { team: { lead: ADA.data } },
      pathChange: { 'team.lead.name': 'Eve' },
      pathInitial: { 'team.lead.name': 'Ada' },
      pathError: { 'team.lead.name': WRONG },
    });
  });
});

describe('Http', () => {
  it.each(['OK', 'a < b\n', '[ok] {done}'])('resolves the text %j', async (text) => {
    api.serve(() => HttpResponse.text(text));
    expect(await Http.get('/ping')).toEqual({ statusCode: 200, response: text });
  });

  it('still refuses a page', async () => {
    api.serve(() => HttpResponse.html('<form>Log in</form>'));
    await expect(Http.get('/me')).rejects.toThrow('HTML that is not JSON');
  });

  it('hands options to fetch', async () => {
    const options = { cache: 'reload', mode: 'same-origin', redirect: 'error', referrerPolicy: 'origin' };
    const fetch = jest.spyOn(globalThis, 'fetch').mockResolvedValue(Response.json({}));
    await Http.withOptions(options).post('/me', {});
    expect(fetch.mock.calls[0][1]).toMatchObject(options);
  });
});

describe('a wrapper around a built-in input', () => {
  async function type(Wrapper, text) {
    const [Bound, onChange, onError] = [withEntityData(Wrapper), jest.fn(), jest.fn()];
    render(
      <EntityData state={EntityState.load({})} onChange={onChange} onError={onError}>
        <Bound path="name" />
      </EntityData>,
    );
    await userEvent.type(screen.getByRole('textbox'), text);
    return [onChange, onError].map(({ mock }) => mock.calls.map(([path, value]) => [path, value]));
  }
  const shout = (props) => (value) => props.onChange(value.toUpperCase());

  it.each([
    ['spreads its props', (props) => <StringInput {...props} />, [['name', 'a']]],
    ['changes the value', (props) => <StringInput {...props} onChange={shout(props)} />, [['name', 'A']]],
    ['drops the change', (props) => <StringInput {...props} onChange={() => undefined} />, []],
    ['only hands on the path', ({ path }) => <StringInput path={path} />, [['name', 'a']]],
    ['binds another path', ({ changed }) => <StringInput path="nick" changed={changed} />, [['nick', 'a']]],
  ])('reports once if it %s', async (_, Wrapper, expected) => {
    expect((await type(Wrapper, 'a'))[0]).toEqual(expected);
  });

  it('reports an error once', async () => {
    expect((await type((props) => <NumberInput {...props} />, 'x'))[1]).toHaveLength(1);
  });
});
