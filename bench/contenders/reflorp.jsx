import { memo } from 'react';
import { Provider } from 'react-redux';
import { Container, createClient, reducer, useEntity, useEntityList } from 'reflorp';
import { EntityData, withEntityData } from 'reflorp/forms';
import { FIELDS, blankForm, drawForm, drawInput, drawList, drawRow } from '../page/view.jsx';
import { createStore } from './store.js';

let shown;

/** Lets the scenario press the list's "more" button. */
export const showing = (items) => (shown = items);

export function createApp(Page) {
  const store = createStore({ reflorp: reducer });
  const client = createClient({ configuration: { entities: { item: {} } }, store });
  return {
    element: (
      <Provider store={store}>
        <Container client={client}>
          <Page />
        </Container>
      </Provider>
    ),
    store,
    preload: (list) => client.load('items', { query: { list } }),
    more: () => shown.more(),
    save(id, fields) {
      const item = client.entity('item', { id });
      item.edit(fields);
      return item.save();
    },
  };
}

const Row = memo(({ id }) => drawRow(useEntity('item', { id }).value));
const List = () =>
  drawList(showing(useEntityList('items', { load: true })).ids.map((id) => <Row key={id} id={id} />));

export const createList = () => createApp(List);

const Input = withEntityData(({ path, value, onChange }) => drawInput(path, value, onChange));
const initialData = { id: 'form', ...blankForm() };

function Form() {
  const item = useEntity('item', { id: 'form', initialData });
  return (
    <EntityData state={item}>{drawForm(FIELDS.map((name) => <Input key={name} path={name} />))}</EntityData>
  );
}

export const createForm = () => createApp(Form);
