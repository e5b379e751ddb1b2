import { memo } from 'react';
import { Provider } from 'react-redux';
import { Container, createClient, reducer, useEntity, useEntityList } from 'reflorp';
import { EntityData, withEntityData } from 'reflorp/forms';
import { one } from 'reflorp/relations';
import { BOARD } from '../page/backend.js';
import { FIELDS, blankForm, drawForm, drawInput, drawList, drawRow, formSchema } from '../page/view.jsx';
import { createStore } from './store.js';

let shown;

/** Lets the scenario press the list's "more" button. */
export const showing = (items) => (shown = items);

function edit(state, fields) {
  state.edit(fields);
  return state.save();
}

export function createApp(Page, itemOptions, { store = createStore({ reflorp: reducer }), plugins } = {}) {
  const entities = { board: {}, user: {}, item: { parent: 'board', ...itemOptions } };
  const client = createClient({ configuration: { entities, plugins }, store });
  const item = (entry) => client.entity('item', { parentId: BOARD, ...entry });
  return {
    element: (
      <Provider store={store}>
        <Container client={client}>
          <Page />
        </Container>
      </Provider>
    ),
    store,
    preload: (list) => client.load('items', { parentId: BOARD, query: { list } }),
    more: () => shown.more(),
    save: (id, fields) => edit(item({ id }), fields),
    rename: (id, fields) => edit(client.entity('user', { id }), fields),
    create: (id) => edit(item({ create: true, draftKey: id, optimistic: true }), { title: 'New' }),
    repeat: (id) => edit(item({ create: true, optimistic: true }), { title: id }),
    update: (id) => edit(item({ id, optimistic: true }), { title: 'New' }),
    delete: (id) => item({ id, optimistic: true }).del(),
    push: (id) => client.receive('item', { id, title: 'New' }, { parentId: BOARD }),
    count: () => client.list('items', { parentId: BOARD }).ids.length,
  };
}

const Row = memo(({ id }) => drawRow(useEntity('item', { id, parentId: BOARD }).value));

function List() {
  const items = showing(useEntityList('items', { parentId: BOARD, load: true }));
  return drawList(items.ids.map((id) => <Row key={id} id={id} />));
}

export const createList = ({ isRelated }, setUp) =>
  createApp(List, isRelated && { relations: { owner: one('user') } }, setUp);

const Input = withEntityData(({ path, value, onChange }) => drawInput(path, value, onChange));
const initialData = { id: 'form', ...blankForm() };

export function createForm({ hasSchema, fields }, setUp) {
  const names = FIELDS.slice(0, fields);
  function Form() {
    const item = useEntity('item', { id: 'form', parentId: BOARD, initialData });
    return (
      <EntityData state={item}>{drawForm(names.map((name) => <Input key={name} path={name} />))}</EntityData>
    );
  }
  return createApp(Form, hasSchema && { schema: formSchema() }, setUp);
}
