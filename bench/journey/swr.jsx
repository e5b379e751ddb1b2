// SWR with `useSWRMutation`, and the cache provider on `localStorage` that its guide shows.
import useSWR, { SWRConfig } from 'swr';
import useSWRMutation from 'swr/mutation';
import { ListForm, NoteForm } from './forms.jsx';
import { Pages, send } from './view.jsx';

function provider() {
  const cache = new Map(JSON.parse(localStorage.getItem('swr') ?? '[]'));
  addEventListener('beforeunload', () => localStorage.setItem('swr', JSON.stringify([...cache])));
  return cache;
}

function List({ open }) {
  const { data } = useSWR('/notes');
  const create = useSWRMutation('/notes', (path, { arg }) => send(path, 'POST', arg)).trigger;
  const remove = useSWRMutation('/notes', (path, { arg }) => send(`${path}/${arg}`, 'DELETE')).trigger;
  return <ListForm notes={data} open={open} create={create} remove={remove} />;
}

function Note({ id, back }) {
  const { data } = useSWR(`/notes/${id}`);
  const save = useSWRMutation(`/notes/${id}`, (path, { arg }) => send(path, 'PATCH', arg)).trigger;
  return data && <NoteForm note={data} save={save} back={back} />;
}

export const createApp = () => (
  <SWRConfig value={{ provider, fetcher: (path) => send(path) }}>
    <Pages List={List} Note={Note} />
  </SWRConfig>
);
