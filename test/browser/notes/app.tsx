// A user's notes, a form for the note that all users share, and the outbox. `bundling.ts` swaps the session.
import { createRoot } from 'react-dom/client';
import { Container, useEntity, useEntityList } from 'reflorp';
import { EntityData, StringField } from 'reflorp/forms';
import { useOutbox } from 'reflorp/outbox';
import { client, logIn, logOut } from './no-login';
import { reportReturn } from './reporting';

const query = new URLSearchParams(location.search);

function Notes() {
  const notes = useEntityList('notes', { load: true });
  const newNote = useEntity('note', { create: true });
  return (
    <form onSubmit={newNote.save}>
      <p>
        {notes.rejected ? 'The list has failed' : notes.value && !notes.refreshing && 'The list has loaded'}
      </p>
      <ul aria-label="Notes">
        {notes.value?.map(({ id, title }) => (
          <li key={id}>{title}</li>
        ))}
      </ul>
      <EntityData state={newNote}>
        <StringField path="title" label="New note" />
      </EntityData>
      <button>Add</button>
    </form>
  );
}

function SharedNote() {
  const note = useEntity('note', { id: 1, load: true, autosave: query.has('autosave') && 50 });
  return (
    <form onSubmit={note.save}>
      <EntityData state={note}>
        <StringField path="title" label="Title" />
      </EntityData>
      <button>Save</button>
      <output>{note.saving ? 'saving' : note.dirty ? 'dirty' : 'clean'}</output>
    </form>
  );
}

function Outbox() {
  return (
    <ul aria-label="Outbox">
      {useOutbox().map(({ id, status, cancel }) => (
        <li key={id} data-status={status}>
          <button onClick={cancel}>Discard</button>
        </li>
      ))}
    </ul>
  );
}

createRoot(document.querySelector('main')).render(
  <Container client={client}>
    {['Ann', 'Bob'].map((user) => (
      <button key={user} onClick={() => logIn(`${user}@example.com`, 'password')}>
        Log in as {user}
      </button>
    ))}
    <button onClick={() => logOut()}>Log out</button>
    <Notes />
    <SharedNote />
    {query.get('plugins')?.includes('outbox') !== false && <Outbox />}
  </Container>,
);
reportReturn();
