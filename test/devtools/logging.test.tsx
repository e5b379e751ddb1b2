// What a developer sees without the inspector.
import { inspect } from 'node:util';
import { instrument } from '@redux-devtools/instrument';
import { render } from '@testing-library/react';
import { Container, useClient, useEntity } from 'reflorp';
import { settle } from '../support/api';
import { createApp, note } from '../support/app';

it('shows the value, the flags and the changes of a record, with secrets masked', async () => {
  const app = createApp({ entities: { board: {}, note: { parent: 'board', secret: ['pin'] } } });
  const state = await app.note({ apiSecret: 'abcd' });
  await settle(() => state.edit({ summary: 'New', pin: '1234' }));
  const shown = {
    entity: 'note',
    id: 1,
    value: note(1, { apiSecret: '•••' }),
    pending: false,
    fulfilled: true,
    dirty: true,
    changes: { summary: 'New', pin: '•••' },
  };
  expect(JSON.parse(JSON.stringify(state.state))).toMatchObject(shown);
  expect(inspect(state.state)).toMatch(/changes: { summary: 'New', pin: '•••' }/);
  expect(inspect(state.state, { depth: 9 })).not.toMatch(/Observer|engine|1234/);
  // A browser's console shows only own data.
  expect(Object.getOwnPropertyDescriptor(state.state, 'snapshot').value).toMatchObject(shown);
});

it("shows a list's rows", async () => {
  const { state } = await createApp().notes([1, 2]);
  expect(state.toJSON()).toMatchObject({ value: [note(1), note(2)], hasMore: true, total: null });
});

it('subscribes to nothing', async () => {
  const app = createApp({}, { strict: false });
  const logs = [];
  function Logging() {
    logs.push(JSON.stringify(useEntity('board', { id: 1 })));
    return null;
  }
  app.render(<Logging />);
  await settle(() => app.client.receive('board', { id: 1, title: 'New' }));
  expect(logs).toHaveLength(1);
});

it("connects a Container's own store to Redux DevTools", () => {
  window.__REDUX_DEVTOOLS_EXTENSION__ = () => instrument();
  let store;
  function Reader() {
    store = useClient().store;
    return null;
  }
  render(
    <Container configuration={{ entities: {} }}>
      <Reader />
    </Container>,
  );
  delete window.__REDUX_DEVTOOLS_EXTENSION__;
  expect(store.liftedStore.getState().stagedActionIds).toEqual([0]);
});
