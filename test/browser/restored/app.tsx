// A form that the server renders, with a client that exists well before the page hydrates.
import { Container, createClient, useEntity } from 'reflorp';
import { EntityData, StringField } from 'reflorp/forms';
import { persist } from 'reflorp/persist';

const client = createClient({
  configuration: { entities: { note: {} }, plugins: [persist({ user: null })] },
});

function Form({ note: initialData }) {
  const note = useEntity('note', { id: 1, initialData });
  return (
    <EntityData state={note}>
      <StringField path="title" label="Title" />
      <output>{note.draft.value.title}</output>
      <button onClick={client.reset}>Log out</button>
    </EntityData>
  );
}

export const App = (props) => (
  <Container client={client}>
    <Form {...props} />
  </Container>
);
