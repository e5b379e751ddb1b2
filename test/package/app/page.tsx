// An app that uses every entry point. It is compiled with declarations, so each inferred type must have a name.
import type { ReactElement } from 'react';
import { Provider } from 'react-redux';
import { combineReducers, legacy_createStore } from 'redux';
import {
  Container,
  EntityState,
  PromiseState,
  createClient,
  createSelectors,
  defineConfiguration,
  reducer,
  reflorp,
  typeOf,
  useEntity,
  useEntityList,
} from 'reflorp';
import * as core from 'reflorp';
import * as dialects from 'reflorp/dialects';
import * as forms from 'reflorp/forms';
import {
  EntityData,
  Http,
  ReduxActions,
  ReduxReducers,
  StringField,
  useEntityField,
  withEntityData,
} from 'reflorp/forms';
import { jsonSchema } from 'reflorp/json-schema';

export const configuration = defineConfiguration({
  dialect: dialects.rails(),
  request: {
    fetch: async (url) => new Response(url.endsWith('notes') ? '[{"id":1}]' : '{"id":1,"title":"Plans"}'),
  },
  entities: {
    board: {
      type: typeOf<{ id: number; title: string; owner?: string }>(),
      schema: jsonSchema({ type: 'object', required: ['owner'] }),
    },
    note: { parent: 'board' },
  },
});

declare module 'reflorp' {
  interface Register {
    configuration: typeof configuration;
  }
}

export const store = legacy_createStore(combineReducers({ reflorp: reducer }));
export const client = createClient({ configuration, store });
export const { selectEntity } = createSelectors(configuration);
export const useBoard = () => useEntity('board', { id: 1 });
export const useSave = () => useBoard().save;
export const useTitle = () => useEntityField<string>('title');
export const { Control, NumberField } = forms.fieldsOf<{ size: number }>();
export const Text = withEntityData(({ value }: { value?: string }) => <b>{value}</b>);
export const api = Http.withOptions({ baseUrl: '/api' });
export const fetchUser = ReduxActions.httpRequest('user/fetch', () => api.get('/me'));
export const user = ReduxReducers.generate({ httpRequest: 'user/fetch' });
export const everything = [{ ...core }, { ...dialects }, { ...forms }, { jsonSchema }] as const;
export const withBoard = reflorp(({ id }: { id: number }) => ({ board: { id } }));

export const Board = withBoard(function Board({ board }) {
  const notes = useEntityList('notes', { parentId: 1 });
  if (!(board instanceof EntityState && board.data instanceof PromiseState))
    throw new Error('The classes differ.');
  // @ts-expect-error the registered types have come through the package
  void board.value?.summary;
  return (
    <EntityData state={board}>
      <h1>{board.value?.title}</h1>
      <StringField path="title" />
      <StringField path="owner" />
      <p>{notes.ids.length} notes</p>
    </EntityData>
  );
});

export async function main(render: (element: ReactElement) => string) {
  await Promise.all([client.load('board', { id: 1 }), client.load('notes', { parentId: 1 })]);
  const board = client.entity('board', { id: 1 });
  board.edit({ title: 'Typed' });
  await board.validate(['owner']);
  return render(
    <Provider store={store}>
      <Container client={client}>
        <Board id={1} />
      </Container>
    </Provider>,
  );
}
