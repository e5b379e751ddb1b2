// A person, and their notes. A new name shows in every note, with no further request.
import { useEntity, useEntityList } from 'reflorp';
import { EntityData, fieldsOf } from 'reflorp/forms';
import { NoteRow } from '../components/note-list';
import { LoadMore, Problem, Status } from '../components/status';
import type { Named } from '../entities';

const { StringField } = fieldsOf<Named>();

export function PersonPage({ id }: { id: string }) {
  const user = useEntity('user', { id, load: true });
  const notes = useEntityList('notes', { query: { assigneeId: id }, load: true, include: ['tags'] });
  return (
    <>
      <h1>{user.value?.name ?? 'Person'}</h1>
      <Status of={user} />
      {user.value && (
        <form className="composer rename" onSubmit={user.save}>
          <EntityData state={user}>
            <StringField path="name" label="Name" />
          </EntityData>
          <button aria-busy={user.saving}>Rename</button>
        </form>
      )}
      <Problem>{user.draft.reason}</Problem>
      <Status of={notes} />
      <ul className="panel notes" aria-label="Notes">
        {notes.value?.map((note) => (
          <NoteRow key={note.id} id={note.id} boardId={note.boardId} />
        ))}
      </ul>
      <LoadMore of={notes} />
    </>
  );
}
