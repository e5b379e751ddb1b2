// One form in a few settings, rendered on the server and hydrated in the page.
import { Container, useEntity } from 'reflorp';
import { BooleanField, Control, EntityData, RadioField, SelectField, StringField } from 'reflorp/forms';

const configuration = { entities: { note: {} } };

function Form({ note: initialData, mode }) {
  const note = useEntity('note', { id: 1, initialData, autosave: mode === 'autosave' && 150 });
  const handlers = {
    action: { action: note.save },
    wrapped: { action: async () => void (await note.save()) },
  }[mode] ?? { onSubmit: note.save };
  return (
    <form {...handlers}>
      <EntityData state={note}>
        <StringField path="title" label="Title" />
        <StringField path="body" label="Body" multiline />
        <StringField path="pin" label="Pin" type="password" />
        <SelectField path="color" label="Colour" options={['red', 'blue']} />
        <RadioField path="size" options={['Small', 'Large']} />
        <BooleanField path="done" label="Done" />
        <Control path="hint">{({ inputProps }) => <input aria-label="Hint" {...inputProps} />}</Control>
      </EntityData>
      {mode === 'action' && (
        <input
          type="checkbox"
          aria-label="Pinned"
          name="pinned"
          checked={note.draft.value.pinned}
          onChange={note.handleChange}
        />
      )}
      <button>Save</button>
      <output>{note.saving ? 'saving' : note.dirty ? 'dirty' : 'clean'}</output>
    </form>
  );
}

export const App = (props) => (
  <Container configuration={configuration}>
    <Form {...props} />
  </Container>
);
