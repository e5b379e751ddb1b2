// What a form sees of a record or a list, and how it writes to it.
import type { Id } from '../entities/keys';
import { recordOf } from '../entities/target';
import type { Conflict, Edit } from '../paths/edits';
import type { FieldErrors, Moves } from '../paths/errors';
import { type Fields, isArray, own } from '../paths/json';
import type { Path } from '../paths/path';
import { editsOf, loadableOf, queueOf } from '../store/selectors';
import { baseOf, edit } from './drafts';
import { enrol, wake, withdraw } from './engine';
import * as facets from './facets';
import type { Observer } from './observer';

/** A mounted part of a form. */
export interface FormPart {
  /** The path that it binds. */
  name?: string;
  /** Whether it shows that path's error, which `draft.reason` then leaves out. */
  showsError?: boolean;
  /** Why its text could not be put into the draft. It blocks a save. */
  problem?: string;
  onRefused?: () => void;
  onReset?: (path: Path) => void;
}

/** A record or a list, as a form needs it. */
export interface FormView {
  /** The draft, or a list's records. */
  data: unknown;
  base: Fields;
  edits: readonly Edit[];
  /** The edits that are on their way to the server. */
  sent: readonly Edit[];
  errors: FieldErrors;
  conflicts: Record<string, Conflict>;
  reason: string | null;
  loading: boolean;
  saving: boolean;
  loadedAt: number | undefined;
  /** A list's rows, in the order in which it shows them. */
  rows: [id: Id, key: Id][] | undefined;
}

/** A form's way into the ORM. */
export interface FormLink {
  subscribe: (wake: () => void) => () => void;
  read: (hydrating: boolean) => FormView;
  set: (path: Path, value: unknown, moves?: Moves) => void;
  enrol: (part: FormPart) => () => void;
  row: (id: Id) => FormLink;
}

const sent: facets.Facet<Edit[]> = ({ slice, key }) => queueOf(slice, key).flatMap((write) => write.edits);

const view: facets.Facet<FormView> = (o) => {
  const { slice, target, key } = o;
  const isList = target.kind === 'list';
  const data = isList ? o.select(facets.value) : facets.edited(o);
  const rowKeys = new Map(
    isList ? o.select(facets.ids).map((id, index) => [id, o.select(facets.keys)[index]]) : [],
  );
  const ids = isArray(data) ? data.map((record) => own(record, target.entity.idField) as Id) : [];
  return {
    // First, so that after a keystroke two views are known to differ before their data is compared.
    edits: editsOf(slice, key),
    data,
    base: baseOf(slice, target),
    sent: o.select(sent),
    errors: o.select(facets.fieldErrors),
    conflicts: o.select(facets.conflicts),
    reason: facets.draftReason(o) ?? facets.reason(o),
    loading: facets.pending(o),
    saving: facets.saving(o),
    loadedAt: loadableOf(slice, key)?.loadedAt,
    rows: isList ? ids.map((id) => [id, rowKeys.get(id) ?? id]) : undefined,
  };
};

/** The link for an entry. It has an observer of its own, since a form may hydrate later than its owner. */
export function linkTo(owner: Observer): FormLink {
  const { engine, previous } = owner;
  const entry = (): Observer['entry'] => ({
    ...owner.entry,
    poll: false,
    resetOnUnmount: false,
    initialData: null,
  });
  const o = Object.assign(owner.sibling(owner.target, entry()), { previous, passive: true });
  const announce = (): void => {
    if (facets.refusal(o)) wake(engine, o.key);
  };
  return {
    subscribe: o.subscribe,
    read: (hydrating) =>
      (owner.entry.then === o.entry.then ? o : o.update(owner.target, entry()))
        .hydrate(hydrating)
        .select(view),
    set: (path, value, moves) => edit(engine, o.target, [[path, value]], moves),
    enrol(part) {
      const { key } = o;
      enrol(engine.forms, key, part);
      announce();
      return () => {
        withdraw(engine.forms, key, part);
        announce();
      };
    },
    row: (id) => o.sibling(recordOf(o.target, id, engine.session.realIds), {}).link,
  };
}
