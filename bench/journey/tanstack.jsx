// TanStack Query as its guide teaches: a mutation invalidates the queries.
import { createAsyncStoragePersister } from '@tanstack/query-async-storage-persister';
import { QueryClient, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { PersistQueryClientProvider } from '@tanstack/react-query-persist-client';
import { ListForm, NoteForm } from './forms.jsx';
import { Pages, send } from './view.jsx';

const invalidate = (client) => client.invalidateQueries({ queryKey: ['notes'] });

export function createApp({ onCreated = invalidate, onSaved = invalidate, onDeleted = invalidate } = {}) {
  function useWrite(mutationFn, onSuccess) {
    const client = useQueryClient();
    return useMutation({ mutationFn, onSuccess: (...args) => onSuccess(client, ...args) }).mutateAsync;
  }

  function List({ open }) {
    const { data } = useQuery({ queryKey: ['notes'], queryFn: () => send('/notes') });
    const create = useWrite((fields) => send('/notes', 'POST', fields), onCreated);
    const remove = useWrite((id) => send(`/notes/${id}`, 'DELETE'), onDeleted);
    return <ListForm notes={data} open={open} create={create} remove={remove} />;
  }

  function Note({ id, back }) {
    const { data } = useQuery({ queryKey: ['notes', id], queryFn: () => send(`/notes/${id}`) });
    const save = useWrite((fields) => send(`/notes/${id}`, 'PATCH', fields), onSaved);
    return data && <NoteForm note={data} save={save} back={back} />;
  }

  const persister = createAsyncStoragePersister({ storage: localStorage });
  return (
    <PersistQueryClientProvider client={new QueryClient()} persistOptions={{ persister }}>
      <Pages List={List} Note={Note} />
    </PersistQueryClientProvider>
  );
}
