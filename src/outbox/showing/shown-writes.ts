// Shows the stored writes in the slice. A waiting write shows as an optimistic write does. Once a record's first write
// has been given back, the edits of all its writes are in its draft instead.
import { type Engine, nextStamp } from '../../core/engine/engine';
import { perSession } from '../../core/engine/session';
import type { Refusal } from '../../core/entities/failure';
import { type Target, place } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import { addAt, removeAt } from '../../core/helpers/sets';
import { currentTarget } from '../../core/ids/current';
import { equal } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { parsePath, setIn, startsWith } from '../../core/json/path';
import { type Edit, layOver } from '../../core/merging/edits';
import { withoutAliases } from '../../core/slice/aliases';
import { optimisticRow } from '../../core/slice/new-records';
import { changeDraft, draftOf, failureDropped, mapErrors } from '../../core/slice/reducers/drafts';
import { dequeue, setQueue } from '../../core/slice/reducers/queues';
import { queueOf, writeOf } from '../../core/slice/selectors';
import type { Write } from '../../core/slice/slice';
import type { Transaction } from '../../core/slice/transaction';
import { hasSameEdit, outboxEdits } from '../../persist/drafts/outbox-edits';
import { openEdits } from '../../persist/drafts/rows';
import { type StoredWrite, holdsRecord, isGivenBack, isQueued } from '../stored/format';
import type { Ledger } from '../stored/ledger';
import { detailsOf, writesBeside } from '../stored/order';

/** Edits that have been given back, with the draft that has them. */
export interface GivenBack {
  key: string;
  edits: readonly Edit[];
  refusal: Refusal | undefined;
}

/** What the slice shows of one record's writes. */
interface Showing {
  writes: readonly StoredWrite[];
  givenBack?: GivenBack;
}

/** The edits of several saves as one draft. A path keeps the value that it was first typed over. */
function joinEdits(writes: readonly StoredWrite[]): Edit[] {
  let joined: Edit[] = [];
  for (const edit of writes.flatMap(({ edits }) => openEdits(edits))) {
    const outer = joined.find(({ path }) => startsWith(edit.path, path));
    const value = outer && setIn(outer.value, edit.path.slice(outer.path.length), edit.value);
    joined = layOver(joined, [outer ? { ...outer, value } : edit]);
  }
  return joined;
}

const looksSame = (a: StoredWrite, b: StoredWrite | undefined): boolean =>
  a.id === b?.id &&
  a.status === b.status &&
  equal([a.edits, a.target], [b.edits, b.target]) &&
  (!isGivenBack(a) || equal(a.refusal, b.refusal));

/** What one session's slice shows of the outbox. */
export class ShownWrites {
  /** The ids of the writes to leave out: a save is about to show them itself, or the server has confirmed them. */
  readonly hidden = new Set<string>();
  /** The records whose draft is being saved, and must be left alone until that has ended. */
  readonly #frozen = new Set<string>();
  /** The keys of the empty lists that stand under queued rows. */
  readonly emptyLists = new Set<string>();
  /** Each write's stamp, by its id. It says when this tab has first shown the write. */
  readonly stamps = new Map<string, number>();
  /** The frozen records that have changed on disk, each with one of its writes. */
  #behind = new Map<string, StoredWrite>();
  readonly #byRecord = new Map<string, Showing>();
  /** Each known write, by its id. */
  readonly known = new Map<string, StoredWrite>();

  constructor(private readonly engine: Engine) {
    outboxEdits(engine).clear();
  }

  /** The edits of a record that have been given back. */
  givenBackAt(recordKey: string): GivenBack | undefined {
    return this.#byRecord.get(recordKey)?.givenBack;
  }

  /** Lets a save work on the disk without that showing, until the returned function is called. */
  hold(id: string, settled: readonly StoredWrite[]): () => void {
    const keys = settled.map((stored) => detailsOf(this.engine, stored).recordKey);
    for (const each of [id, ...settled.map((stored) => stored.id)]) this.hidden.add(each);
    for (const key of keys) this.#frozen.add(key);
    return () => {
      for (const each of [id, ...settled.map((stored) => stored.id)]) this.hidden.delete(each);
      for (const key of keys) this.#frozen.delete(key);
    };
  }

  /** Shows the records of some writes as the ledger has them now. */
  update(tx: Transaction, ledger: Ledger, ids: Iterable<string>): void {
    const { engine, known } = this;
    const touched = new Map(this.#behind);
    for (const id of ids) {
      const stored = ledger.writes.get(id);
      for (const each of [known.get(id), stored])
        if (each) touched.set(detailsOf(engine, each).recordKey, each);
      if (stored) known.set(id, stored);
      else known.delete(id);
    }
    this.#behind = new Map([...touched].filter(([key]) => this.#frozen.has(key)));
    const isShown = (stored: StoredWrite): boolean =>
      isQueued(stored) && holdsRecord(stored) && !this.hidden.has(stored.id);
    const records = [...touched].map(
      ([key, stored]) => [key, writesBeside(engine, ledger, stored).filter(isShown)] as const,
    );
    const changed = records.filter(([key, writes]) => {
      const former = this.#byRecord.get(key)?.writes ?? [];
      const isSame =
        former.length === writes.length && writes.every((stored, at) => looksSame(stored, former[at]));
      return !isSame && !this.#frozen.has(key);
    });
    // A write moves to another record when it gets a real id, so all are taken out before any is put in.
    for (const [key] of changed) this.#takeOut(tx, key);
    for (const [key, writes] of changed) if (writes.length) this.#putIn(tx, key, writes);
  }

  /** Puts one write into its queues, ahead of the writes that this tab has yet to send. */
  enqueue(tx: Transaction, stored: StoredWrite): void {
    const target = this.targetOf(stored);
    if (!target) return;
    const stamp = this.#stampOf(stored);
    if (writeOf(tx.slice, target.key, stamp)) return;
    const { kind, rowId } = stored;
    const edits = openEdits(stored.edits).map((edit) => ({ ...edit, stamp }));
    const row = rowId ? optimisticRow(target, edits, rowId) : undefined;
    const write: Write = { stamp, kind, edits, optimistic: true, queued: true, ...(row && { row }) };
    for (const key of row ? [target.key, row.key] : [target.key]) {
      const queue = queueOf(tx.slice, key);
      const at = queue.findLastIndex(({ queued }) => queued) + 1;
      setQueue(tx, key, [...queue.slice(0, at), write, ...queue.slice(at)]);
    }
  }

  /** A write's target, with the real ids that this tab knows by now. */
  targetOf(stored: StoredWrite): Target | undefined {
    const { target } = detailsOf(this.engine, stored);
    return target && withoutAliases(currentTarget(this.engine, target));
  }

  #stampOf({ id }: StoredWrite): number {
    const stamp = this.stamps.get(id) ?? nextStamp(this.engine);
    this.stamps.set(id, stamp);
    return stamp;
  }

  #putIn(tx: Transaction, recordKey: string, writes: readonly StoredWrite[]): void {
    const first = writes[0] as StoredWrite;
    const target = this.targetOf(first);
    if (!target || !isGivenBack(first)) {
      this.#byRecord.set(recordKey, { writes });
      return writes.forEach((stored) => this.enqueue(tx, stored));
    }
    const { key } = first.rowId ? place({ ...target, address: { draftKey: first.id } }) : target;
    const [edits, { refusal }] = [joinEdits(writes), first];
    this.#byRecord.set(recordKey, { writes, givenBack: { key, edits, refusal } });
    for (const stored of writes) this.#stampOf(stored);
    addAt(outboxEdits(this.engine), key, edits);
    const typed = draftOf(tx, key).edits;
    const retyped = typed.filter((edit) => !hasSameEdit(edits, edit)).map(({ path }) => path);
    changeDraft(tx, key, {
      edits: layOver(edits, typed),
      refusal: mapErrors(refusal, (errors) => pickBy(errors, (name) => !touches(retyped, parsePath(name)))),
    });
  }

  #takeOut(tx: Transaction, recordKey: string): void {
    const { writes = [], givenBack } = this.#byRecord.get(recordKey) ?? {};
    this.#byRecord.delete(recordKey);
    for (const stored of writes) {
      const [target, stamp] = [this.targetOf(stored), this.stamps.get(stored.id)];
      if (target && stamp && writeOf(tx.slice, target.key, stamp)?.queued) dequeue(tx, target.key, stamp);
      if (!this.known.has(stored.id)) this.stamps.delete(stored.id);
    }
    if (!givenBack) return;
    const { key, edits, refusal } = givenBack;
    removeAt(outboxEdits(this.engine), key, edits);
    changeDraft(tx, key, { edits: draftOf(tx, key).edits.filter((edit) => !hasSameEdit(edits, edit)) });
    if (refusal) failureDropped(tx, { key, failure: refusal.failure });
  }
}

const byEngine = /* @__PURE__ */ perSession('outbox', (): { shown?: ShownWrites } => ({}));

/** A session's `Shown`. It outlasts a lapsed login, since the slice does too. */
export function shownWritesOf(engine: Engine): ShownWrites {
  const holder = byEngine(engine);
  holder.shown ??= new ShownWrites(engine);
  return holder.shown;
}
