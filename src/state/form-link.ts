// What a form sees of a record or a list, and how it writes to it.
import { editInput, retractInput } from '../drafts/inputs';
import { reveal } from '../drafts/secrets';
import { withTypedText } from '../drafts/typing';
import type { Conflict, Edit } from '../edits/edits';
import type { FormPart } from '../engine/engine';
import { addAt, notifyReaders, removeAt } from '../engine/readers';
import { withRelated } from '../engine/relations';
import type { Id } from '../entities/keys';
import { type Target, recordOf } from '../entities/target';
import type { FieldErrors, Moves } from '../paths/errors';
import { type Fields, isArray, own } from '../paths/json';
import type { Path } from '../paths/path';
import { baseOf, editsOf, freshSince, queueOf } from '../store/selectors';
import { validate } from './methods';
import type { Observed, Property } from './observed';
import { ids, keys, record, value } from './properties/data';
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
import { dropSecretsWith } from './saving';

/** A record or a list, as a form needs it. */
export interface FormView {
  /** A list's records. */
  records: unknown;
  /** A draft is this with `edits` and `related`. Each field puts its own part together, so a keystroke copies no other. */
  base: Fields;
  edits: readonly Edit[];
  /** What the draft has under each relation's name and key. */
  related: readonly Edit[];
  /** The edits that are on their way to the server. */
  sent: readonly Edit[];
  errors: FieldErrors;
  /** By the field that shows each. */
  nearErrors: FieldErrors;
  conflicts: Record<string, Conflict>;
  reason: string | null;
  loading: boolean;
  saving: boolean;
  progress: number | null;
  loadedAt: number | undefined;
  /** A list's rows, in the order in which it shows them. */
  rows: [id: Id, key: Id][] | undefined;
}

/** A form's way into the ORM. */
export interface FormLink {
  subscribe: (notify: () => void) => () => void;
  read: (hydrating: boolean) => FormView;
  set: (path: Path, value: unknown, moves?: Moves) => void;
  /** Takes back what was half typed at a path, which had `before` until then. */
  retract: (path: Path, before: unknown) => void;
  validate: (path: Path) => void;
  /** Tells that a registered part's problem has changed. */
  refresh: () => void;
  register: (part: FormPart) => () => void;
  row: (id: Id) => FormLink;
}

/** What a link needs of an observer. */
export interface FormSource extends Observed {
  readonly link: FormLink;
  subscribe(notify: () => void): () => void;
  setHydrating(isHydrating: boolean): void;
  /** An observer of the same entry, or of a row, that loads and saves nothing itself. */
  follow(row?: Target): FormSource;
  /** Takes over what the observer that it follows has been asked since. */
  keepUpWith(leader: FormSource): void;
}

const sentEdits: Property<Edit[]> = ({ slice, key }) => queueOf(slice, key).flatMap((write) => write.edits);

const base: Property<Fields> = (o) =>
  withRelated(o, withTypedText(o, o.select(record) ?? baseOf(o.slice, o.target)));

const related: Property<Edit[]> = (o) => {
  const { relations } = o.target.entity;
  if (!relations || o.target.kind === 'list') return [];
  const draft = editedValue(o);
  const fields = Object.entries(relations.byKey).flatMap(([key, { name }]) => [key, name]);
  return fields.map((field) => ({ path: [field], value: own(draft, field), stamp: 0 }));
};

const formView: Property<FormView> = (o) => {
  const { slice, target, key } = o;
  const isList = target.kind === 'list';
  const records = isList ? o.select(value) : undefined;
  const rowKeys = new Map(isList ? o.select(ids).map((id, index) => [id, o.select(keys)[index]]) : []);
  const shownIds = isArray(records) ? records.map((row) => own(row, target.entity.idField) as Id) : [];
  return {
    // First, so that after a keystroke two views are known to differ before the rest is compared.
    edits: reveal(o, editsOf(slice, key)),
    records,
    base: o.select(base),
    sent: o.select(sentEdits),
    related: o.select(related),
    errors: o.select(fieldErrors),
    nearErrors: o.select(nearErrors),
    conflicts: o.select(conflicts),
    reason: draftReason(o) ?? reason(o),
    loading: pending(o),
    saving: saving(o),
    progress: progress(o),
    loadedAt: freshSince(slice, target),
    rows: isList ? shownIds.map((id) => [id, rowKeys.get(id) ?? id]) : undefined,
  };
};

/**
 * The link for an entry, or for a row of its list. It has an observer of its own, since a form may hydrate later than
 * its owner.
 */
export function createFormLink(source: FormSource, owner: Observed = source): FormLink {
  const { engine } = source;
  const observer = source.follow();
  const current = (): FormSource => {
    observer.keepUpWith(source);
    return observer;
  };
  const refresh = (): void => notifyReaders(engine, observer.key);
  // Where an error shows depends on which fields are mounted.
  const refreshErrors = (part: FormPart): void => {
    if (part.problem ?? Object.keys(observer.select(fieldErrors)).length) refresh();
  };
  return {
    subscribe: (notify) => current().subscribe(notify),
    read(isHydrating) {
      current().setHydrating(isHydrating);
      return observer.select(formView);
    },
    set(path, next, moves) {
      editInput(current(), path, next, { moves });
      dropSecretsWith(owner, observer);
    },
    retract: (path, before) => retractInput(current(), path, before),
    validate: (path) => void validate(current(), path.join('.')),
    refresh,
    register(part) {
      part.target = observer.target;
      addAt(engine.forms, observer.key, part);
      refreshErrors(part);
      return () => {
        removeAt(engine.forms, (part.target as Target).key, part);
        refreshErrors(part);
      };
    },
    row: (id) => createFormLink(observer.follow(recordOf(observer.target, id)), owner),
  };
}
