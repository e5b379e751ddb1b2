// What someone else has changed under the user's edits, and the two ways out.
import { type EntityState, type Id, useEntity } from 'reflorp';
import type { Note, Task } from '../entities';

const NAMES: Record<string, string> = { dueOn: 'due date', color: 'colour', done: 'status' };

function show(value: unknown): string {
  if (Array.isArray(value)) return value.map((task: Task) => task.text).join(', ') || 'nothing';
  return typeof value === 'boolean'
    ? value
      ? 'yes'
      : 'no'
    : `${(value as string | number | null) ?? 'nothing'}`;
}

function NameOf({ entity, id }: { entity: 'user' | 'tag'; id: Id }) {
  return <span className="tag">{useEntity(entity, { id, load: true }).value?.name}</span>;
}

/** A relation's conflict is one of ids. */
function Side({ path, value }: { path: string; value: unknown }) {
  const entity = path === 'assignee' ? 'user' : path === 'tags' ? 'tag' : undefined;
  const ids = [value ?? []].flat() as Id[];
  return entity && ids.length ? ids.map((id) => <NameOf key={id} entity={entity} id={id} />) : show(value);
}

export function Conflicts({ note }: { note: EntityState<Note> }) {
  return Object.entries(note.conflicts).map(([path, { mine, theirs }]) => (
    <div key={path} className="conflict" role="alert">
      <strong>Someone else changed the {NAMES[path] ?? path}</strong>
      <dl>
        <dt>Yours</dt>
        <dd>
          <Side path={path} value={mine} />
        </dd>
        <dt>Theirs</dt>
        <dd>
          <Side path={path} value={theirs} />
        </dd>
      </dl>
      <button type="button" onClick={note.save}>
        Keep mine
      </button>
      <button type="button" onClick={() => note.reset(path)}>
        Take theirs
      </button>
    </div>
  ));
}
