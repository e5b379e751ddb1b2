// The draft, and how its latest write went.
import { withTypedText } from '../../drafts/typing';
import { problemsOf, reveal } from '../../drafts/values';
import { boundPath, partsOf } from '../../engine/forms';
import { withRelated, withSentRelations } from '../../engine/relations';
import { uploadsOf } from '../../engine/uploads';
import type { CodedErrors, Failure, Refusal } from '../../entities/failure';
import { type MessageCode, say } from '../../entities/messages';
import { hasKeys, mapValues } from '../../helpers/objects';
import { type FieldError, type FieldErrors, describeErrors } from '../../json/errors';
import type { Fields } from '../../json/json';
import { type Conflict, changedFields } from '../../merging/edits';
import { refusalAt } from '../../slice/refusals';
import { baseOf, conflictsOf, draftValue, editsOf, presumedOf, queueOf } from '../../slice/selectors';
import { find } from '../../slice/table';
import type { EntryView, Property } from '../view';
import { record } from './data';

/** Values by stored path, with a relation's name in the place of its key. */
function byName<T>({ target }: EntryView, byPath: Record<string, T>): Record<string, T> {
  const { relations } = target.entity;
  return relations
    ? Object.fromEntries(Object.entries(byPath).map(([path, each]) => [relations.toName(path), each]))
    : byPath;
}

/** Errors under both a relation's key and its name. */
const underBothNames = (view: EntryView, errors: FieldErrors): FieldErrors =>
  view.target.entity.relations ? { ...errors, ...byName(view, errors) } : errors;

/** A text as the user reads it: the app's message for `code`, or else `text` itself. */
export const textFor = ({ target }: EntryView, text: string, code?: MessageCode, failure?: Failure): string =>
  say(target.entity.options.messages, code, { status: failure?.status ?? null }) ?? text;

const forUser = (view: EntryView, errors: CodedErrors): FieldErrors =>
  mapValues(errors, ({ message, code }) => ({ message: textFor(view, message, code) }));

/** The record with its unsaved edits. */
export const editedValue: Property<Fields> = (view) =>
  withRelated(
    view,
    withTypedText(view, reveal(view, draftValue(view.slice, view.target, view.select(record)))),
  );

/** The top-level fields that the draft changes. */
export const changes: Property<Fields> = (view) => {
  const { slice, target, key } = view;
  const fields = changedFields(baseOf(slice, target), editsOf(slice, key), presumedOf(slice, key));
  return reveal(view, withSentRelations(view, fields));
};

const problems: Property<FieldErrors> = (view) => problemsOf(view);

/** Whether the draft changes anything, or an input has a text that it could not take. */
export const dirty: Property<boolean> = (view) =>
  hasKeys(view.select(changes)) || hasKeys(view.select(problems));

/** The paths that someone else has changed too. */
export const conflicts: Property<Record<string, Conflict>> = (view) =>
  byName(view, reveal(view, conflictsOf(view.slice, view.key)));

/** Whether a write is under way. */
export const saving: Property<boolean> = ({ slice, key }) =>
  queueOf(slice, key).some((write) => !write.queued);

/** Whether a write waits in the outbox. */
export const queued: Property<boolean> = ({ slice, key }) =>
  queueOf(slice, key).some((write) => write.queued);

/** How much of a save's files has been uploaded, from 0 to 1. */
export const progress: Property<number | null> = (view) =>
  uploadsOf(view.target)?.progress(view.engine, view.target) ?? null;

/** How the latest write failed. */
export const refusal: Property<Refusal | undefined> = (view) =>
  refusalAt(view.slice, view.key, view.select(problems));

/** The errors of the schema, the server and the inputs, by stored path. */
const storedErrors: Property<FieldErrors> = (view) =>
  forUser(view, {
    ...find(view.slice.drafts, view.key)?.issues,
    ...view.select(refusal)?.fieldErrors,
    ...view.select(problems),
  });

/**
 * The fields' errors. A relation's error appears under both its key and its name, such as `assigneeId` and `assignee`.
 */
export const fieldErrors: Property<FieldErrors> = (view) => underBothNames(view, view.select(storedErrors));

/** For each mounted field that shows an error, the path of that error. */
const placedErrors: Property<Record<string, string>> = (view) => {
  const errors = view.select(storedErrors);
  const parts = hasKeys(errors) ? partsOf(view, ({ placeErrors }) => placeErrors) : [];
  const fields = parts.map((part) => boundPath(view, part).join('.'));
  return parts[0]?.placeErrors?.(errors, fields) ?? {};
};

/** The error that each mounted field shows, which may belong to a nearby path that has no field of its own. */
export const nearErrors: Property<FieldErrors> = (view) => {
  const errors = view.select(storedErrors);
  return underBothNames(
    view,
    mapValues(view.select(placedErrors), (name) => errors[name] as FieldError),
  );
};

/** The message of the latest write's failure, without the errors that mounted fields already show. */
export const draftReason: Property<string | null> = (view) => {
  const refused = view.select(refusal);
  if (!refused) return null;
  const shown = new Set(Object.values(view.select(placedErrors)));
  const rest = Object.entries(forUser(view, refused.fieldErrors)).filter(([name]) => !shown.has(name));
  const summary = textFor(view, refused.summary, refused.code, refused.failure);
  return describeErrors(summary, rest) || textFor(view, 'Some fields need to be corrected.', 'fields');
};
