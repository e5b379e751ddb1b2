// A one-field form that creates a record, written with a plain input.
import type { EntityState } from 'reflorp';
import { Problem } from './status';

interface Props<T> {
  of: EntityState<T>;
  field: keyof T & string;
  placeholder: string;
}

export function Composer<T>({ of: state, field, placeholder }: Props<T>) {
  return (
    <>
      <form className="composer" onSubmit={state.save}>
        <input
          name={field}
          aria-label={`New ${state.entity}`}
          placeholder={placeholder}
          value={String(state.draft.value[field] ?? '')}
          onChange={state.handleChange}
        />
        <button className="primary" aria-busy={state.saving}>
          Add {state.entity}
        </button>
      </form>
      <Problem>{state.fieldErrors[field]?.message ?? state.reason}</Problem>
    </>
  );
}
