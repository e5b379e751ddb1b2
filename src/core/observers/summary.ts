// A state object as plain data, for `JSON.stringify`, the console and React DevTools.
import { maskFields } from '../entities/fields/restricted';
import { type Fields, isArray } from '../json/json';
import { FILE, fileDetailsIn, replaceMarks } from '../json/marks';
import { changedFields } from '../merging/edits';
import { baseOf, editsOf, presumedOf, shownValue } from '../slice/selectors';
import { hasMore, ids, total, value } from './properties/data';
import { dirty, draftReason, fieldErrors, saving } from './properties/draft';
import { fulfilled, pending, reason, refreshing, rejected } from './properties/status';
import type { EntryView } from './view';

function draftSummary(view: EntryView): Fields {
  const { slice, key, target } = view;
  // Taken from the slice, where a secret is only a mark.
  const changes = maskFields(
    target.entity,
    changedFields(baseOf(slice, target), editsOf(slice, key), presumedOf(slice, key)),
  );
  return {
    changes: replaceMarks(FILE, changes, fileDetailsIn),
    dirty: dirty(view),
    saving: saving(view),
    draftReason: draftReason(view),
    fieldErrors: fieldErrors(view),
  };
}

const summaryWith = (view: EntryView, data: Fields): Fields => ({
  entity: view.target.entity.name,
  id: view.target.id,
  ...data,
  pending: pending(view),
  refreshing: refreshing(view),
  fulfilled: fulfilled(view),
  rejected: rejected(view),
  reason: reason(view),
  ...(view.target.kind === 'list' ? { hasMore: hasMore(view), total: total(view) } : draftSummary(view)),
});

/** An entry's value and flags as they are now, with its secrets masked. Reading them subscribes to nothing. */
export function summaryOf(view: EntryView): Fields {
  const mask = (record: unknown): unknown => maskFields(view.target.entity, record);
  const data = view.select(value);
  return summaryWith(view, { value: isArray(data) ? data.map(mask) : mask(data) });
}

/**
 * Gives a state object a `snapshot` for a browser's console, which calls no getter and no method. It is renewed on each
 * change, so it has only what is cheap: a list's ids, or a record without its related records and before `then`.
 */
export function addSnapshot(state: object, view: EntryView): void {
  const { slice, key, target } = view;
  const data =
    target.kind === 'list'
      ? { ids: view.select(ids) }
      : { value: maskFields(target.entity, shownValue(slice, key) ?? null) };
  Object.defineProperty(state, 'snapshot', { value: summaryWith(view, data), configurable: true });
}
