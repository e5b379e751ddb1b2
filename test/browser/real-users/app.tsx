// Forms whose behaviour depends on the browser: odd input types, React's actions, and large autosaves.
import { useActionState } from 'react';
import { Container, useEntity } from 'reflorp';
import { Control, EntityData, StringField } from 'reflorp/forms';

const configuration = { entities: { note: {} } };

const TYPES = ['datetime-local', 'date', 'time', 'month', 'number', 'color', 'range', 'email', 'url'];

function Form({ note: initialData, mode }) {
  const note = useEntity('note', {
    id: initialData.id,
    initialData,
    autosave: { autosave: 150, slow: 60_000 }[mode] ?? false,
  });
  const [, action] = useActionState(async () => (await note.save()).ok, true);
  const handlers = {
    action: { action: async () => void (await note.save()), onReset: note.reset },
    state: { action, onReset: () => note.reset() },
  }[mode] ?? { onSubmit: (event) => (event.preventDefault(), note.save()), onReset: note.reset };
  return (
    <form {...handlers} noValidate>
      <EntityData state={note}>
        <StringField path="title" label="Title" />
        <StringField path="body" label="Body" />
        {TYPES.map((type) => (
          <div key={type}>
            <StringField path="odd" type={type} />
            <Control path="odd">{({ inputProps }) => <input type={type} {...inputProps} />}</Control>
          </div>
        ))}
        <Control path="odd">
          {({ inputProps }) => (
            <select {...inputProps}>
              <option>Other</option>
            </select>
          )}
        </Control>
      </EntityData>
      <button>Save</button>
      <button type="reset">Reset</button>
      <button type="button" onClick={({ currentTarget }) => currentTarget.form.reset()}>
        Clear
      </button>
      <output>{note.saving ? 'saving' : note.dirty ? 'dirty' : 'clean'}</output>
    </form>
  );
}

export const App = ({ notes, mode }) => (
  <Container configuration={configuration}>
    {notes.map((note) => (
      <Form key={note.id} note={note} mode={mode} />
    ))}
  </Container>
);
