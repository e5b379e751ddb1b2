// What a form sees of a record or a list, and how it writes to it.
import { editInput, retractInput } from '../drafts/inputs';
import { withTypedText } from '../drafts/typing';
import { reveal } from '../drafts/values';
import { placePart } from '../engine/forms';
import { notifyReaders } from '../engine/readers';
import { relationsOf, withRelated } from '../engine/relations';
import type { FormPart } from '../engine/types/form-part';
import type { Id } from '../entities/keys';
import { type Target, recordOf } from '../entities/target';
import { hasKeys } from '../helpers/objects';
import type { FieldErrors, Moves } from '../json/errors';
import type { Fields } from '../json/json';
import type { Path } from '../json/path';
import type { Conflict, Edit } from '../merging/edits';
import { dropSecretsWith } from '../secrets/dropping';
import { baseOf, editsOf, freshSince, queueOf } from '../slice/selectors';
import { validate } from './methods';
import { ids, isCompleting, keys, record, value } from './properties/data';
import {
  conflicts,
  draftReason,
  editedValue,
  fieldErrors,
  nearErrors,
  progress,
  saving,
} from './properties/draft';
import { pending, reason } from './properties/status';
import type { EntryView, Observed, Property } from './view';

/** A record or a list, as a form needs it. */
export interface FormView {
  /** Absent for a record. */
  list?: { records: unknown; ids: readonly Id[]; keys: readonly Id[]; idField: string };
  /**
   * The record without the draft's changes. Each field applies `edits` and `related` to its own part of it, so a
   * keystroke copies no other part.
   */
  base: Fields;
  edits: readonly Edit[];
  /** The draft's value for each relation, under both its name and its key, as edits. */
  related: readonly Edit[];
  /** The edits that are on their way to the server. */
  sent: readonly Edit[];
  errors: FieldErrors;
  /** The errors that each field shows, including those of nearby paths that have no field of their own. */
  nearErrors: FieldErrors;
  conflicts: Record<string, Conflict>;
  reason: string | null;
  loading: boolean;
  /** The record is partial, and the rest of it is being loaded. */
  isCompleting: boolean;
  saving: boolean;
  progress: number | null;
  loadedAt: number | undefined;
}

/** A form's way into the ORM. */
export interface FormLink {
  subscribe: (notify: () => void) => () => void;
  read: (hydrating: boolean) => FormView;
  set: (path: Path, value: unknown, moves?: Moves) => void;
  /** Takes back a half-typed value. `before` is the path's value from before the typing began. */
  retract: (path: Path, before: unknown) => void;
  validate: (path: Path) => void;
  hasErrors: () => boolean;
  /** Notifies the readers that the registered parts, or their problems, have changed. */
  refresh: () => void;
  register: (part: FormPart) => () => void;
  row: (id: Id) => FormLink;
}

/** What a link needs of an observer. */
export interface FormSource extends Observed {
  readonly link: FormLink;
  subscribe(notify: () => void): () => void;
  setHydrating(isHydrating: boolean): void;
  /** Makes a passive observer of the same entry, or of one of its rows. It never loads or autosaves by itself. */
  follow(row?: Target): FormSource;
  /** Copies the latest rendered and committed options from the observer that it follows. */
  keepUpWith(leader: FormSource): void;
}

const sentEdits: Property<Edit[]> = ({ slice, key }) => queueOf(slice, key).flatMap((write) => write.edits);

const base: Property<Fields> = (view) =>
  withRelated(view, withTypedText(view, view.select(record) ?? baseOf(view.slice, view.target)));

const related: Property<Edit[]> = (view) =>
  (view.target.kind !== 'list' && relationsOf(view.target)?.asEdits(editedValue(view))) || [];

const formView: Property<FormView> = (view) => {
  const { slice, target, key } = view;
  const { idField } = target.entity;
  return {
    // `edits` comes first, so that after a keystroke the comparison of two views stops at once.
    edits: reveal(view, editsOf(slice, key)),
    ...(target.kind === 'list' && {
      list: { records: view.select(value), ids: view.select(ids), keys: view.select(keys), idField },
    }),
    base: view.select(base),
    sent: view.select(sentEdits),
    related: view.select(related),
    errors: view.select(fieldErrors),
    nearErrors: view.select(nearErrors),
    conflicts: view.select(conflicts),
    reason: draftReason(view) ?? reason(view),
    loading: pending(view),
    isCompleting: isCompleting(view),
    saving: saving(view),
    progress: progress(view),
    loadedAt: freshSince(slice, target),
  };
};

/**
 * Makes the link for an entry, or for a row of its list. The link has its own observer, since a form may hydrate later
 * than the component that owns the entry.
 */
export function createFormLink(source: FormSource, owner: Observed = source): FormLink {
  const { engine } = source;
  const observer = source.follow();
  const view = observer.committed;
  const current = (): EntryView => {
    observer.keepUpWith(source);
    return view;
  };

  return {
    subscribe: (notify) => {
      observer.keepUpWith(source);
      return observer.subscribe(notify);
    },
    read(isHydrating) {
      observer.keepUpWith(source);
      observer.setHydrating(isHydrating);
      return observer.select(formView);
    },
    set(path, next, moves) {
      editInput(current(), path, next, { moves });
      dropSecretsWith(owner.subscription, view);
    },
    retract: (path, before) => retractInput(current(), path, before),
    validate: (path) => void validate(current(), path.join('.')),
    hasErrors: () => hasKeys(observer.select(fieldErrors)),
    refresh: () => notifyReaders(engine, view.key),
    register(part) {
      placePart(engine, part, view.target);
      return () => placePart(engine, part);
    },
    row: (id) => createFormLink(observer.follow(recordOf(view.target, id)), owner),
  };
}
