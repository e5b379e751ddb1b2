import { Container, useClient, useEntity, useEntityList } from 'reflorp';
import { persist } from 'reflorp/persist';
import { Pages, drawList, drawNote } from './view.jsx';

const bind = (state, name) => ({ name, value: state.draft.value[name] ?? '', onChange: state.handleChange });

function List({ open }) {
  const client = useClient();
  const notes = useEntityList('notes', { load: true });
  const fresh = useEntity('note', { create: true });
  const remove = (id) => client.entity('note', { id }).del();
  return drawList({ notes: notes.value, open, remove, onSubmit: fresh.save, input: bind(fresh, 'title') });
}

function Note({ id, back }) {
  const note = useEntity('note', { id, load: true });
  return (
    note.value &&
    drawNote({
      note: note.value,
      back,
      onSubmit: note.save,
      title: bind(note, 'title'),
      body: bind(note, 'body'),
    })
  );
}

export function createApp() {
  const configuration = { baseUrl: '/api', entities: { note: {} }, plugins: [persist({ user: null })] };
  return (
    <Container configuration={configuration}>
      <Pages List={List} Note={Note} />
    </Container>
  );
}
