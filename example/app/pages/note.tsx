// A note's form. Open it in two tabs and change the same field in both to see a conflict.
import { type EntityState, useEntity } from 'reflorp';
import { EntityData, fieldsOf } from 'reflorp/forms';
import { Link, useLocation } from 'wouter';
import { Checklist } from '../components/checklist';
import { Conflicts } from '../components/conflicts';
import { ImageField } from '../components/image';
import { AssigneeField, TagsField } from '../components/related-fields';
import { Problem, Status } from '../components/status';
import { COLORS, type Note } from '../entities';

const { BooleanField, DateField, NumberField, SelectField, StringField } = fieldsOf<Note>();

const COLOR_OPTIONS = COLORS.map((value) => ({
  value,
  label: value.replace(/./, (first) => first.toUpperCase()),
}));

function statusOf({ saving, dirty, queued }: EntityState<Note>): string {
  if (saving) return 'Saving…';
  if (dirty) return 'Unsaved changes';
  return queued ? 'Saved on this device' : 'All changes saved';
}

export function NotePage({ boardId, id }: { boardId: string; id: string }) {
  const [, navigate] = useLocation();
  const board = useEntity('board', { id: boardId, load: true });
  const note = useEntity('note', { id, parentId: boardId, load: true, onDel: leave });
  function leave() {
    // On a slow network, the user may be somewhere else by now.
    if (note.mounted) navigate(`/boards/${boardId}`);
  }

  return (
    <>
      <Link href={`/boards/${boardId}`} className="back">
        ← {board.value?.title ?? 'Board'}
      </Link>
      <h1>{note.value?.summary ?? 'Note'}</h1>
      <Status of={note} />
      {note.deleted && <p className="placeholder">This note has been deleted.</p>}
      {note.value && (
        <form className="panel form" onSubmit={note.save}>
          <EntityData state={note}>
            <StringField path="summary" label="Summary" maxLength={80} />
            <StringField path="details" label="Details" multiline rows={2} />
            <div className="columns">
              <NumberField path="estimate" label="Estimate in hours" />
              <DateField path="dueOn" label="Due on" />
              <SelectField path="color" label="Colour" options={COLOR_OPTIONS} />
              <AssigneeField />
            </div>
            <TagsField />
            <ImageField note={note} />
            <BooleanField path="done" label="Done" />
            <Checklist />
          </EntityData>
          {Object.keys(note.conflicts).length ? (
            <Conflicts note={note} />
          ) : (
            <Problem>{note.draft.reason}</Problem>
          )}
          <footer className="actions">
            <button className="primary" aria-busy={note.saving}>
              Save
            </button>
            <button type="button" onClick={note.reset}>
              Discard changes
            </button>
            <span role="status">{statusOf(note)}</span>
            <button type="button" className="danger" onClick={note.del}>
              Delete note
            </button>
          </footer>
        </form>
      )}
    </>
  );
}
