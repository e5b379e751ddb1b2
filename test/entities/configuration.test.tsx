import { render, screen } from '@testing-library/react';
import { Provider, useSelector } from 'react-redux';
import { legacy_createStore } from 'redux';
import { Container, createClient, useEntity, useEntityList } from 'reflorp';
import { rails } from 'reflorp/dialects';
import { api, settle } from '../support/api';
import { createApp, createStore, entities } from '../support/app';
import { isReact18, takeRenderErrors } from '../support/react';

const configure = (declared) => () => createClient({ configuration: { entities: declared } });

it.each([
  ['no entities', undefined, /declare "entities"/],
  ['an unknown parent', { board: {}, note: { parent: 'bord' } }, /"bord" of "note".*Did you mean "board"/],
  ['circular parents', { a: { parent: 'b' }, b: { parent: 'a' } }, /circular \(a > b > a\)/],
  ['a plural that is a name', { note: {}, notes: {} }, /"notes" names two things/],
  ['a plural that is its own name', { sheep: { plural: 'sheep' } }, /"sheep" names two things.*"path"/],
  ['a parentField without a parent', { note: { parentField: 'boardId' } }, /give it one "parent"/],
  ['an entity that is no object', { note: 'notes' }, /"note" must be an object/],
  [
    'a misspelt option',
    { note: { parrent: 'board' } },
    /"parrent" of "note" is no option. Did you mean "parent"/,
  ],
  ['a preset that is not called', { note: { dialect: rails } }, /dialect of "note".*rails\(\)/],
  ['a lock that is only a name', { note: { lock: 'version' } }, /lock of "note".*\{ field \}/],
  ['a bare JSON Schema', { note: { schema: { type: 'object' } } }, /schema of "note".*jsonSchema\(\)/],
])('refuses %s, and says what to change', (_, declared, message) => {
  expect(configure(declared)).toThrow(message);
});

it('refuses a misspelt option of the configuration or of its requests', () => {
  expect(() => createApp({ baseURL: '/api' })).toThrow('"baseURL" is no option. Did you mean "baseUrl"?');
  expect(() => createApp({ request: { header: {} } })).toThrow(/"header" of "request".*"headers"/);
});

it('refuses a parentId for an entity that has no parent', () => {
  expect(() => createApp().client.list('boards', { parentId: 0 })).toThrow(
    /"board" got a parentId.*"parent"/,
  );
});

it('suggests the nearest name for an unknown entity', () => {
  const { client } = createApp();
  expect(() => client.list('nots')).toThrow('Unknown entity "nots". Did you mean "notes"?');
  expect(() => client.entity('notes')).toThrow('For one record, use "note"');
  expect(() => client.list('note')).toThrow('For the list, use "notes"');
});

function Title() {
  const board = useEntity('board', { id: 1, load: true });
  return <h1>{board.value?.title}</h1>;
}

it('names a missing reducer', () => {
  const store = legacy_createStore(() => ({}));
  const app = (
    <Provider store={store}>
      <Container configuration={{ entities }} />
    </Provider>
  );
  expect(() => render(app)).toThrow(/no "reflorp" slice.*reducer: \{ reflorp: reducer \}/);
  expect(takeRenderErrors()).toBe(isReact18 ? 1 : 0);
});

it('names a missing Container', () => {
  expect(() => render(<Title />)).toThrow(/needs a Container/);
  expect(takeRenderErrors()).toBe(isReact18 ? 1 : 0);
});

it('makes its own store without a Provider, and provides it', async () => {
  const Version = () => <p>version {useSelector((state) => state.reflorp.version)}</p>;
  render(
    <Container configuration={{ entities }}>
      <Title />
      <Version />
    </Container>,
  );
  await api.reply('GET /boards/1', { id: 1, title: 'Plans' });
  expect(screen.getByRole('heading')).toHaveTextContent('Plans');
  expect(screen.getByText('version 2')).toBeVisible();
});

it.each([
  ['a Provider', true],
  ['no Provider', false],
])('loses and refetches nothing with an inline configuration and %s', async (_, provided) => {
  const store = createStore();
  let board;
  const Reader = () => void (board = useEntity('board', { id: 1, load: true }));
  const page = (token) => {
    const content = (
      <Container configuration={{ entities: { board: {} }, request: { headers: { token } } }}>
        <Reader />
      </Container>
    );
    return provided ? <Provider store={store}>{content}</Provider> : content;
  };
  const { rerender } = render(page('old'));
  await api.reply('GET /boards/1', { id: 1, title: 'Plans' });
  await settle(() => board.edit({ title: 'Typed' }));
  rerender(page('new'));
  await settle(() => board.save());
  expect(api.lines).toEqual(['GET /boards/1', 'PATCH /boards/1']);
  expect(api.exchanges[1].body).toEqual({ title: 'Typed' });
  expect(api.exchanges[1].headers.get('token')).toBe('new');
});

it('shares nothing between two stores', async () => {
  const [first, second] = [createApp(), createApp()];
  await first.note();
  await settle(() => first.client.entity('note', { id: 1, parentId: 1 }).edit({ summary: 'Mine' }));
  expect(second.client.entity('note', { id: 1, parentId: 1 }).draft.value).toEqual({});
});

it('shares all between two Containers on one store', async () => {
  const store = createStore();
  const List = () => void useEntityList('boards', { load: true });
  render(
    <Provider store={store}>
      <Container configuration={{ entities }}>
        <List />
      </Container>
      <Container configuration={{ entities }}>
        <List />
      </Container>
    </Provider>,
  );
  await settle();
  expect(api.lines).toEqual(['GET /boards']);
});
