// A note's assignee and tags. A choice shows at once, and only its id is sent.
import { useEntity, useEntityList } from 'reflorp';
import { fieldsOf } from 'reflorp/forms';
import type { Named, Note } from '../entities';
import { Problem } from './status';

const { SelectField, useEntityField } = fieldsOf<Note>();

export function AssigneeField() {
  const users = useEntityList('users', { load: true });
  const options = users.value?.map(({ id, name }) => ({ value: id, label: name })) ?? [];
  return <SelectField path="assignee" label="Assignee" options={options} placeholder="Nobody" />;
}

export function TagsField() {
  const { value: chosen = [], onChange, error } = useEntityField('tags');
  const tags = useEntityList('tags', { load: true });
  const newTag = useEntity('tag', { create: true, optimistic: true });
  const isChosen = (tag: Named) => chosen.some(({ id }) => id === tag.id);
  const toggle = (tag: Named) =>
    onChange(isChosen(tag) ? chosen.filter(({ id }) => id !== tag.id) : [...chosen, tag]);
  // One whose create has failed is in no list, and has to be there to be taken out.
  const unlisted = chosen.filter(({ id }) => !tags.ids.includes(id));

  return (
    <fieldset>
      <legend>Tags</legend>
      <div className="choices">
        {[...(tags.value ?? []), ...unlisted].map((tag, index) => (
          <label key={tags.keys[index] ?? tag.id}>
            <input type="checkbox" checked={isChosen(tag)} onChange={() => toggle(tag)} />
            {tag.name ?? 'Unknown tag'}
          </label>
        ))}
        <input
          name="name"
          aria-label="New tag"
          placeholder="New tag"
          value={newTag.draft.value.name ?? ''}
          onChange={newTag.handleChange}
          onKeyDown={(event) => event.key === 'Enter' && void newTag.save(event)}
        />
        <button type="button" onClick={newTag.save}>
          Add tag
        </button>
      </div>
      <Problem>{error?.message ?? newTag.fieldErrors.name?.message ?? newTag.reason}</Problem>
    </fieldset>
  );
}
