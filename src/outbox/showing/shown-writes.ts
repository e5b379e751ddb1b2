// Shows the stored writes in the slice. A waiting write shows as an optimistic write does. Once a record's first write
// has been given back, the edits of all its writes are in its draft instead.
import { type Engine, nextStamp } from '../../core/engine/engine';
import { perSession } from '../../core/engine/session';
import type { Refusal } from '../../core/entities/failure';
import { type Target, place } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import { addAt, removeAt } from '../../core/helpers/sets';
import { currentTarget, withoutAliases } from '../../core/ids/current';
import { equal } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { parsePath, setIn, startsWith } from '../../core/json/path';
import { type Edit, layOver } from '../../core/merging/edits';
import { changeDraft, draftOf, failureDropped, mapErrors, setQueue } from '../../core/slice/reducers/drafts';
import { dequeue } from '../../core/slice/reducers/writes';
import { queueOf, writeOf } from '../../core/slice/selectors';
import type { Write } from '../../core/slice/slice';
import type { Transaction } from '../../core/slice/transaction';
import { optimisticRow } from '../../core/writes/create';
import { handedEdits, hasSameEdit } from '../../persist/drafts/outbox-edits';
import { openEdits } from '../../persist/drafts/rows';
import { type KeptWrite, holdsRecord, isGivenBack, isQueued } from '../stored/format';
import type { Ledger } from '../stored/ledger';
import { opened, writesBeside } from '../stored/order';

/** Edits that have been given back, with the draft that has them. */
export interface GivenBack {
  key: string;
  edits: readonly Edit[];
  refusal: Refusal | undefined;
}

/** What the slice shows of one record's writes. */
interface Showing {
  writes: readonly KeptWrite[];
  givenBack?: GivenBack;
}

/** The edits of several saves as one draft. A path keeps the value that it was first typed over. */
function joinEdits(writes: readonly KeptWrite[]): Edit[] {
  let joined: Edit[] = [];
  for (const edit of writes.flatMap(({ edits }) => openEdits(edits))) {
    const outer = joined.find(({ path }) => startsWith(edit.path, path));
    const value = outer && setIn(outer.value, edit.path.slice(outer.path.length), edit.value);
    joined = layOver(joined, [outer ? { ...outer, value } : edit]);
  }
  return joined;
}

const looksSame = (a: KeptWrite, b: KeptWrite | undefined): boolean =>
  a.id === b?.id &&
  a.status === b.status &&
  equal([a.edits, a.target], [b.edits, b.target]) &&
  (!isGivenBack(a) || equal(a.refusal, b.refusal));

/** What one session's slice shows of the outbox. */
export class Shown {
  /** The ids of the writes to leave out: a save is about to show them itself, or the server has confirmed them. */
  readonly hidden = new Set<string>();
  /** The records whose draft is being saved, and must be left alone until that has ended. */
  readonly #frozen = new Set<string>();
  /** The keys of the empty lists that stand under queued rows. */
  readonly emptyLists = new Set<string>();
  /** Each write's stamp, by its id. It says when this tab has first shown the write. */
  readonly stamps = new Map<string, number>();
  /** The frozen records that have changed on disk, each with one of its writes. */
  #behind = new Map<string, KeptWrite>();
  readonly #byRecord = new Map<string, Showing>();
  /** Each known write, by its id. */
  readonly known = new Map<string, KeptWrite>();

  constructor(private readonly engine: Engine) {
    handedEdits(engine).clear();
  }

  /** The edits of a record that have been given back. */
  givenBackAt(recordKey: string): GivenBack | undefined {
    return this.#byRecord.get(recordKey)?.givenBack;
  }

  /** Lets a save work on the disk without that showing, until the returned function is called. */
  hold(id: string, settled: readonly KeptWrite[]): () => void {
    const keys = settled.map((kept) => opened(this.engine, kept).recordKey);
    for (const each of [id, ...settled.map((kept) => kept.id)]) this.hidden.add(each);
    for (const key of keys) this.#frozen.add(key);
    return () => {
      for (const each of [id, ...settled.map((kept) => kept.id)]) this.hidden.delete(each);
      for (const key of keys) this.#frozen.delete(key);
    };
  }

  /** Shows the records of some writes as the ledger has them now. */
  update(tx: Transaction, ledger: Ledger, ids: Iterable<string>): void {
    const { engine, known } = this;
    const touched = new Map(this.#behind);
    for (const id of ids) {
      const kept = ledger.writes.get(id);
      for (const each of [known.get(id), kept]) if (each) touched.set(opened(engine, each).recordKey, each);
      if (kept) known.set(id, kept);
      else known.delete(id);
    }
    this.#behind = new Map([...touched].filter(([key]) => this.#frozen.has(key)));
    const isShown = (kept: KeptWrite): boolean =>
      isQueued(kept) && holdsRecord(kept) && !this.hidden.has(kept.id);
    const records = [...touched].map(
      ([key, kept]) => [key, writesBeside(engine, ledger, kept).filter(isShown)] as const,
    );
    const changed = records.filter(([key, writes]) => {
      const former = this.#byRecord.get(key)?.writes ?? [];
      const isSame =
        former.length === writes.length && writes.every((kept, at) => looksSame(kept, former[at]));
      return !isSame && !this.#frozen.has(key);
    });
    // A write moves to another record when it gets a real id, so all are taken out before any is put in.
    for (const [key] of changed) this.#takeOut(tx, key);
    for (const [key, writes] of changed) if (writes.length) this.#putIn(tx, key, writes);
  }

  /** Puts one write into its queues, ahead of the writes that this tab has yet to send. */
  enqueue(tx: Transaction, kept: KeptWrite): void {
    const target = this.targetOf(kept);
    if (!target) return;
    const stamp = this.#stampOf(kept);
    if (writeOf(tx.slice, target.key, stamp)) return;
    const { kind, rowId } = kept;
    const edits = openEdits(kept.edits).map((edit) => ({ ...edit, stamp }));
    const row = rowId ? optimisticRow(target, edits, rowId) : undefined;
    const write: Write = { stamp, kind, edits, optimistic: true, queued: true, ...(row && { row }) };
    for (const key of row ? [target.key, row.key] : [target.key]) {
      const queue = queueOf(tx.slice, key);
      const at = queue.findLastIndex(({ queued }) => queued) + 1;
      setQueue(tx, key, [...queue.slice(0, at), write, ...queue.slice(at)]);
    }
  }

  /** A write's target, with the real ids that this tab knows by now. */
  targetOf(kept: KeptWrite): Target | undefined {
    const { target } = opened(this.engine, kept);
    return target && withoutAliases(currentTarget(this.engine, target));
  }

  #stampOf({ id }: KeptWrite): number {
    const stamp = this.stamps.get(id) ?? nextStamp(this.engine);
    this.stamps.set(id, stamp);
    return stamp;
  }

  #putIn(tx: Transaction, recordKey: string, writes: readonly KeptWrite[]): void {
    const first = writes[0] as KeptWrite;
    const target = this.targetOf(first);
    if (!target || !isGivenBack(first)) {
      this.#byRecord.set(recordKey, { writes });
      return writes.forEach((kept) => this.enqueue(tx, kept));
    }
    const { key } = first.rowId ? place({ ...target, address: { draftKey: first.id } }) : target;
    const [edits, { refusal }] = [joinEdits(writes), first];
    this.#byRecord.set(recordKey, { writes, givenBack: { key, edits, refusal } });
    for (const kept of writes) this.#stampOf(kept);
    addAt(handedEdits(this.engine), key, edits);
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
    for (const kept of writes) {
      const [target, stamp] = [this.targetOf(kept), this.stamps.get(kept.id)];
      if (target && stamp && writeOf(tx.slice, target.key, stamp)?.queued) dequeue(tx, target.key, stamp);
      if (!this.known.has(kept.id)) this.stamps.delete(kept.id);
    }
    if (!givenBack) return;
    const { key, edits, refusal } = givenBack;
    removeAt(handedEdits(this.engine), key, edits);
    changeDraft(tx, key, { edits: draftOf(tx, key).edits.filter((edit) => !hasSameEdit(edits, edit)) });
    if (refusal) failureDropped(tx, { key, failure: refusal.failure });
  }
}

const byEngine = /* @__PURE__ */ perSession('outbox', (): { shown?: Shown } => ({}));

/** A session's `Shown`. It outlasts a lapsed login, since the slice does too. */
export function shownOf(engine: Engine): Shown {
  const holder = byEngine(engine);
  holder.shown ??= new Shown(engine);
  return holder.shown;
}
