// A note's tasks, which can be reordered. A row's focus and error move with it.
import { EntityData, fieldsOf } from 'reflorp/forms';
import type { Note, Task } from '../entities';

const { useEntityArray } = fieldsOf<Note>();
const { BooleanInput, StringField } = fieldsOf<Task>();

export function Checklist() {
  const { append, move, remove } = useEntityArray('checklist');
  return (
    <fieldset>
      <legend>Checklist</legend>
      <EntityData path="checklist" iterate>
        {(_, index) => (
          <div className="task">
            <BooleanInput path="done" aria-label={`Task ${index + 1} is done`} />
            <StringField path="text" aria-label={`Task ${index + 1}`} />
            <button
              type="button"
              className="icon"
              aria-label={`Move task ${index + 1} up`}
              onClick={() => move(index, index - 1)}
            >
              ↑
            </button>
            <button
              type="button"
              className="icon"
              aria-label={`Move task ${index + 1} down`}
              onClick={() => move(index, index + 1)}
            >
              ↓
            </button>
            <button
              type="button"
              className="icon"
              aria-label={`Remove task ${index + 1}`}
              onClick={() => remove(index)}
            >
              ✕
            </button>
          </div>
        )}
      </EntityData>
      <button type="button" onClick={() => append({ text: null, done: false })}>
        Add a task
      </button>
    </fieldset>
  );
}
