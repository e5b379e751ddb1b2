// A board's notes. The list reads only ids and each row its own note, so a change renders one row.
import { memo, useState } from 'react';
import { type Id, useEntity, useEntityList } from 'reflorp';
import { Link } from 'wouter';
import { Composer } from './composer';
import { Due } from './due';
import { Queued } from './outbox';
import { LoadMore, Problem, Status } from './status';

export const NoteRow = memo(function NoteRow({ id, boardId }: { id: Id; boardId: Id }) {
  const note = useEntity('note', { id, parentId: boardId, optimistic: true });
  if (!note.value) return null;
  const { summary, done, dueOn, color, image, checklist, assignee, tags = [] } = note.value;
  const toggle = () => {
    note.edit({ done: !done });
    void note.save();
  };
  return (
    <li className="note" data-color={color} data-done={done}>
      <input type="checkbox" aria-label={`Done: ${summary}`} checked={done} onChange={toggle} />
      {image && <img className="thumbnail" src={image} alt="" />}
      <Link href={`/boards/${boardId}/notes/${id}`}>{summary}</Link>
      <span className="tags">
        <Queued of={note} />
        {note.dirty && <span className="tag unsaved">Unsaved</span>}
        {tags.map((tag) => (
          <span key={tag.id} className="tag label">
            {tag.name}
          </span>
        ))}
        {assignee && (
          <Link href={`/people/${assignee.id}`} className="tag person">
            {assignee.name}
          </Link>
        )}
        {checklist.length > 0 && (
          <span className="tag">
            {checklist.filter((task) => task.done).length}/{checklist.length}
          </span>
        )}
        <Due on={dueOn} />
      </span>
      <button className="icon" aria-label={`Delete: ${summary}`} onClick={note.del}>
        ✕
      </button>
      <Problem>{note.draft.reason}</Problem>
    </li>
  );
});

function NewNote({ boardId }: { boardId: Id }) {
  const note = useEntity('note', { parentId: boardId, create: true });
  return <Composer of={note} field="summary" placeholder="What needs doing?" />;
}

export function NoteList({ boardId }: { boardId: Id }) {
  const [search, setSearch] = useState('');
  const notes = useEntityList('notes', {
    parentId: boardId,
    query: { search: search || undefined },
    load: true,
    keepPrevious: true,
    include: ['assignee', 'tags'],
  });
  return (
    <>
      <NewNote boardId={boardId} />
      <section className="panel" aria-label="Notes" aria-busy={notes.previous}>
        <input
          type="search"
          aria-label="Search notes"
          placeholder="Search notes"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <Status of={notes} />
        {notes.fulfilled && !notes.ids.length && (
          <p className="placeholder">
            {search ? 'No note matches.' : 'No notes yet. Add the first one above.'}
          </p>
        )}
        <ul className="notes">
          {notes.ids.map((id, index) => (
            <NoteRow key={notes.keys[index]} id={id} boardId={boardId} />
          ))}
        </ul>
      </section>
      <LoadMore of={notes} />
    </>
  );
}
