// The least that React can do: a Map, and one subscription for each row.
import { memo, useEffect, useMemo, useSyncExternalStore } from 'react';
import { getPage, patch } from '../page/backend.js';
import { FIELDS, drawForm, drawInput, drawList, drawRow } from '../page/view.jsx';
import { createStore } from './store.js';

function createMap() {
  const [values, listeners] = [new Map(), new Map()];
  const subscriber = (key) => (listener) => (listeners.set(key, listener), () => listeners.delete(key));
  return {
    get: (key) => values.get(key),
    set: (key, value) => (values.set(key, value), listeners.get(key)?.()),
    useValue: (key) =>
      useSyncExternalStore(
        useMemo(() => subscriber(key), [key]),
        () => values.get(key),
      ),
  };
}

export function createList() {
  const map = createMap();
  async function load(list, number) {
    const records = await getPage(list, number);
    for (const record of records) map.set(record.id, record);
    map.set(list, [...(map.get(list) ?? []), ...records.map(({ id }) => id)]);
  }
  const Row = memo(({ id }) => drawRow(map.useValue(id)));
  function List() {
    useEffect(() => void load(null, 1), []);
    return drawList(map.useValue(null)?.map((id) => <Row key={id} id={id} />));
  }
  return {
    element: <List />,
    store: createStore(),
    preload: load,
    more: () => load(null, 2),
    save: async (id, fields) => map.set(id, await patch(id, fields)),
    async rename(id, fields) {
      const owner = await patch(id, fields, '/users');
      for (const item of map.get(null).map(map.get))
        if (item.owner.id === id) map.set(item.id, { ...item, owner });
    },
  };
}

export function createForm() {
  const map = createMap();
  const Input = ({ name }) => drawInput(name, map.useValue(name) ?? '', (value) => map.set(name, value));
  const Form = () => drawForm(FIELDS.map((name) => <Input key={name} name={name} />));
  return { element: <Form /> };
}
