// The draft, and how its latest write went.
import { partsOf, pathOf, problemsOf } from '../../drafts/editor';
import { reveal } from '../../drafts/secrets';
import { withTypedText } from '../../drafts/typing';
import { type Conflict, changedFields } from '../../edits/edits';
import { withRelated } from '../../engine/relations';
import { uploadsOf } from '../../engine/uploads';
import type { Refusal } from '../../entities/failure';
import { type FieldError, type FieldErrors, describeErrors, placeErrors } from '../../paths/errors';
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
import { find } from '../../store/table';
import type { Observed, Property } from '../observed';
import { record } from './data';

const byName = <T>({ target }: Observed, byPath: Record<string, T>): Record<string, T> =>
  Object.fromEntries(
    Object.entries(byPath).map(([path, each]) => [target.entity.relations?.toName(path) ?? path, each]),
  );

/** The record with its unsaved edits. */
export const editedValue: Property<Fields> = (o) =>
  withRelated(o, withTypedText(o, reveal(o, draftValue(o.slice, o.target, o.select(record)))));

/** The top-level fields that the draft changes. */
export const changes: Property<Fields> = (o) => {
  const { slice, target, key } = o;
  return reveal(o, changedFields(baseOf(slice, target), editsOf(slice, key), presumedOf(slice, key)));
};

const problems: Property<FieldErrors> = (o) => problemsOf(o);

/** Whether the draft changes anything, or an input has a text that it could not take. */
export const dirty: Property<boolean> = (o) =>
  Object.keys(o.select(changes)).length > 0 || Object.keys(o.select(problems)).length > 0;

/** The paths that someone else has changed too. */
export const conflicts: Property<Record<string, Conflict>> = (o) =>
  byName(o, reveal(o, conflictsOf(o.slice, o.key)));

/** Whether a write is under way. */
export const saving: Property<boolean> = ({ slice, key }) => queueOf(slice, key).length > 0;

/** How much of a save's files has gone up. */
export const progress: Property<number | null> = (o) => uploadsOf(o.target)?.progress(o) ?? null;

/** How the latest write failed. */
export const refusal: Property<Refusal | undefined> = (o) => refusalAt(o.slice, o.key, o.select(problems));

/** The errors of the schema, the server and the inputs, by the paths that the store has. */
const storedErrors: Property<FieldErrors> = (o) => ({
  ...find(o.slice.drafts, o.key)?.issues,
  ...o.select(refusal)?.fieldErrors,
  ...o.select(problems),
});

/** The fields' errors. One on a relation shows under its key and its name. */
export const fieldErrors: Property<FieldErrors> = (o) => {
  const errors = o.select(storedErrors);
  return { ...errors, ...byName(o, errors) };
};

/** For each mounted field that shows an error, the path of that error. */
const placedErrors: Property<Record<string, string>> = (o) => {
  const errors = o.select(storedErrors);
  const parts = Object.keys(errors).length ? partsOf(o, ({ showsError }) => showsError) : [];
  return Object.fromEntries(
    placeErrors(
      errors,
      parts.map((part) => pathOf(o, part).join('.')),
    ),
  );
};

/** The errors that fields show for paths without a field. */
export const nearErrors: Property<FieldErrors> = (o) => {
  const errors = o.select(storedErrors);
  const near = Object.fromEntries(
    Object.entries(o.select(placedErrors)).map(([field, name]) => [field, errors[name] as FieldError]),
  );
  return { ...near, ...byName(o, near) };
};

/** The latest write's failure, without what fields show themselves. */
export const draftReason: Property<string | null> = (o) => {
  const refused = o.select(refusal);
  if (!refused) return null;
  const shown = Object.values(o.select(placedErrors));
  const rest = Object.entries(refused.fieldErrors).filter(([name]) => !shown.includes(name));
  return describeErrors(refused.summary, rest) || 'Some fields need to be corrected.';
};
