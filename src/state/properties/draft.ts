// The draft, and how its latest write went.
import { withRelated } from '../../engine/relations';
import type { Refusal } from '../../entities/failure';
import { storedPath } from '../../entities/relation';
import { type Conflict, changedFields } from '../../paths/edits';
import { type FieldErrors, describeErrors } from '../../paths/errors';
import type { Fields } from '../../paths/json';
import {
  baseOf,
  conflictsOf,
  draftValue,
  editsOf,
  presumedOf,
  queueOf,
  refusalAt,
} from '../../store/selectors';
import type { Observed, Property } from '../observed';
import { record } from './data';

const byName = <T>({ target }: Observed, byPath: Record<string, T>): Record<string, T> =>
  Object.fromEntries(
    Object.entries(byPath).map(([path, each]) => [target.entity.relations?.toName(path) ?? path, each]),
  );

/** The record with its unsaved edits. */
export const editedValue: Property<Fields> = (o) =>
  withRelated(o, draftValue(o.slice, o.target, o.select(record)));

/** The top-level fields that the draft changes. */
export const changes: Property<Fields> = ({ slice, target, key }) =>
  changedFields(baseOf(slice, target), editsOf(slice, key), presumedOf(slice, key));

/** Whether the draft changes anything. */
export const dirty: Property<boolean> = (o) => Object.keys(o.select(changes)).length > 0;

/** The paths that someone else has changed too. */
export const conflicts: Property<Record<string, Conflict>> = (o) => byName(o, conflictsOf(o.slice, o.key));

/** Whether a write is under way. */
export const saving: Property<boolean> = ({ slice, key }) => queueOf(slice, key).length > 0;

/** How the latest write failed. */
export const refusal: Property<Refusal | undefined> = ({ slice, key }) => refusalAt(slice, key);

/** The fields' errors. One on a relation shows under its key and its name. */
export const fieldErrors: Property<FieldErrors> = (o) => {
  const errors = refusal(o)?.fieldErrors ?? {};
  return { ...errors, ...byName(o, errors) };
};

/** The latest write's failure, without what fields show themselves. */
export const draftReason: Property<string | null> = (o) => {
  const refused = refusal(o);
  if (!refused) return null;
  const parts = [...(o.engine.forms.get(o.key) ?? [])];
  const shown = new Set(
    parts.filter((part) => part.showsError).map(({ name = '' }) => storedPath(o.target.entity, name)),
  );
  const rest = Object.entries(refused.fieldErrors).filter(([name]) => !shown.has(name));
  return describeErrors(refused.summary, rest) || 'Some fields need to be corrected.';
};
