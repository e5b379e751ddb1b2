// One board: its title, which saves itself, and its notes.
import { useEntity } from 'reflorp';
import { EntityData, fieldsOf } from 'reflorp/forms';
import { Link, useLocation } from 'wouter';
import { NoteList } from '../components/note-list';
import { Problem, Status } from '../components/status';
import type { Board } from '../entities';

const { StringField } = fieldsOf<Board>();

export function BoardPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const board = useEntity('board', { id, load: true, autosave: 800, onDel: leave });
  function leave() {
    if (board.mounted) navigate('/');
  }
  return (
    <>
      <Link href="/" className="back">
        ← All boards
      </Link>
      <Status of={board} />
      {board.deleted && <p className="placeholder">This board has been deleted.</p>}
      {board.value && (
        <>
          <h1 className="unseen">{board.value.title}</h1>
          <form className="heading" onSubmit={board.save}>
            <EntityData state={board}>
              <StringField path="title" aria-label="Board title" />
            </EntityData>
            <span role="status">
              {board.saving ? 'Saving…' : board.dirty ? 'Not saved yet' : board.queued && 'Queued'}
            </span>
            <button
              type="button"
              className="danger"
              onClick={() => confirm('Delete this board and its notes?') && board.del()}
            >
              Delete board
            </button>
          </form>
          <Problem>{board.draft.reason}</Problem>
          <NoteList boardId={id} />
        </>
      )}
    </>
  );
}
