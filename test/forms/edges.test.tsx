// The less travelled parts of the forms' API.
import { render } from '@testing-library/react';
import { useContext } from 'react';
import { EntityData, EntityDataContext, EntityState, ReduxActions, ReduxReducers } from 'reflorp/forms';
import { jsonSchema } from 'reflorp/json-schema';
import { z } from 'zod';
import { api, settle } from '../support/api';
import { createApp, createStore } from '../support/app';
import { click } from '../support/forms';

it("bubbles a context consumer's error, from the element and from the array", async () => {
  const [onElementError, onError] = [jest.fn(), jest.fn()];
  const [rows, error] = [[{ a: 1 }], { message: 'Bad' }];
  function Report() {
    const context = useContext(EntityDataContext);
    return <button onClick={() => context.onError('a', error)}>Report</button>;
  }
  render(
    <EntityData data={rows} iterate onElementError={onElementError} onError={onError}>
      <Report />
    </EntityData>,
  );
  await click('Report');
  expect([onElementError.mock.calls, onError.mock.calls]).toEqual([
    [['a', error, rows[0]]],
    [['0.a', error, rows]],
  ]);
});

it('makes a reducer from one for each type, which starts anew once cleared', () => {
  const initial = EntityState.load({ a: 0 });
  const reducer = ReduxReducers.createReducer(initial, {
    SET: ReduxReducers.set,
    CLEAR: ReduxReducers.clear,
  });
  const changed = reducer(undefined, ReduxActions.set('SET')('a', 1));
  expect(changed.data).toEqual({ a: 1 });
  expect(reducer(changed, { type: 'constructor' })).toBe(changed);
  expect(reducer(changed, { type: 'CLEAR' })).toBe(initial);
});

it("stores a server's field errors under the path of the request", async () => {
  const store = createStore({ reducer: ReduxReducers.generate({ httpRequest: 'SAVE' }) });
  const refusal = Object.assign(new Error('No'), { fieldErrors: { name: { message: 'Taken' } } });
  const save = ReduxActions.httpRequest('SAVE', () => Promise.reject(refusal), {
    updating: true,
    path: 'company',
  });
  await expect(store.dispatch(save())).rejects.toBe(refusal);
  expect(store.getState().pathError['company.name']).toEqual({ message: 'Taken' });
});

it('keeps data that was loaded by hand over the reply of an earlier request', async () => {
  const store = createStore({ reducer: ReduxReducers.generate({ httpRequest: 'FETCH', load: 'LOAD' }) });
  const done = store.dispatch(ReduxActions.httpRequest('FETCH', async () => ({ age: 'old' }))());
  store.dispatch(ReduxActions.load('LOAD')({ age: 'new' }));
  await done;
  expect(store.getState()).toMatchObject({ data: { age: 'new' }, pending: false });
});

it('says that validate cannot wait for an asynchronous schema', () => {
  const schema = z.unknown().refine(async () => true);
  expect(() => EntityState.validate(schema, EntityState.load({}))).toThrow(/asynchronous schema/);
});

it("reports a JSON Schema's extra property at its own path", () => {
  const schema = jsonSchema({ type: 'object', additionalProperties: false });
  expect(EntityState.validate(schema, EntityState.load({ extra: 1 })).pathError).toEqual({
    extra: { message: 'is not allowed' },
  });
});

it('sends nothing, and keeps the draft, when a schema throws', async () => {
  const validate = () => {
    throw new Error('Oops');
  };
  const app = createApp({ entities: { board: { schema: { '~standard': { validate } } } } });
  const board = app.entity('board', { create: true });
  await settle(() => (board.edit({ title: 'A' }), board.save()));
  expect([board.failure.kind, board.reason, board.changes, api.lines]).toEqual([
    'invalid',
    'Oops',
    { title: 'A' },
    [],
  ]);
});
