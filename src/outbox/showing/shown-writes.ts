// Shows the stored writes in the slice. A waiting write shows as an optimistic write does. Once a record's first write
// has been given back, the edits of all its writes are in its draft instead.
import { type Target, place } from '../../core/entities/target';
import { addAt, removeAt } from '../../core/helpers/sets';
import {
  type GivenBack,
  type Host,
  type WaitingChange,
  type WaitingWrite,
  entriesOf,
  newStamp,
  perUser,
  resolveTarget,
} from '../../core/host';
import { equal } from '../../core/json/json';
import { setIn, startsWith } from '../../core/json/path';
import { type Edit, layOver } from '../../core/merging/edits';
import { withoutAliases } from '../../core/slice/aliases';
import { openEdits, openTarget, outboxEdits } from '../../persist/interface';
import { type StoredWrite, holdsRecord, isGivenBack, isQueued } from '../stored/format';
import type { Ledger } from '../stored/ledger';
import { writesBeside } from '../stored/order';

/** What the slice shows of one record's writes. */
interface Showing {
  writes: readonly StoredWrite[];
  givenBack?: GivenBack;
  /** The same edits in the draft of a create's row, once an entry has asked for that row. */
  atRow?: GivenBack;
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

/** What one session's slice shows of the outbox. Its methods give the change, and the host makes it. */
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
  /** The key of each record whose writes have been given back, by the key of the draft that has them. */
  readonly #byDraft = new Map<string, string>();
  /** Each known write, by its id. */
  readonly known = new Map<string, StoredWrite>();

  constructor(private readonly host: Host) {
    outboxEdits(host).clear();
  }

  /** The edits of a record that have been given back. */
  givenBackAt(recordKey: string): GivenBack | undefined {
    return this.#byRecord.get(recordKey)?.givenBack;
  }

  /** The writes that have been given back to a draft. */
  inDraft(key: string): { writes: readonly StoredWrite[]; givenBack: GivenBack } | undefined {
    const { writes, givenBack } = this.#byRecord.get(this.#byDraft.get(key) ?? '') ?? {};
    return writes && givenBack && { writes, givenBack };
  }

  /** Lets an editor of a refused create's row have its edits too. It gives nothing for any other record. */
  giveToRow(key: string): GivenBack[] {
    const showing = this.#byRecord.get(key);
    const [create] = showing?.writes ?? [];
    const target = create?.rowId && this.targetOf(create);
    if (!showing?.givenBack || showing.atRow || !target) return [];
    const standIn = { ...create.record, [target.entity.idField]: create.rowId };
    showing.atRow = { ...showing.givenBack, key, standIn };
    this.#byDraft.set(key, key);
    addAt(outboxEdits(this.host), key, showing.atRow.edits);
    return [showing.atRow];
  }

  /** Lets a save work on the disk without that showing, until the returned function is called. */
  hold(ledger: Ledger, id: string, settled: readonly StoredWrite[]): () => void {
    const keys = settled.map((stored) => ledger.detailsOf(stored).recordKey);
    const ids = [id, ...settled.map((stored) => stored.id)];
    for (const each of ids) this.hidden.add(each);
    for (const key of keys) this.#frozen.add(key);
    return () => {
      for (const each of ids) this.hidden.delete(each);
      for (const key of keys) this.#frozen.delete(key);
    };
  }

  /** The change that shows the records of some writes as the ledger has them now. */
  update(ledger: Ledger, ids: Iterable<string>): WaitingChange {
    const { known } = this;
    const touched = new Map(this.#behind);
    for (const id of ids) {
      const stored = ledger.writes.get(id);
      for (const each of [known.get(id), stored])
        if (each) touched.set(ledger.detailsOf(each).recordKey, each);
      if (stored) known.set(id, stored);
      else known.delete(id);
    }
    this.#behind = new Map([...touched].filter(([key]) => this.#frozen.has(key)));

    const isShown = (stored: StoredWrite): boolean =>
      isQueued(stored) && holdsRecord(stored) && !this.hidden.has(stored.id);
    const records = [...touched].map(
      ([key, stored]) => [key, writesBeside(ledger, stored).filter(isShown)] as const,
    );
    const changed = records.filter(([key, writes]) => {
      const former = this.#byRecord.get(key)?.writes ?? [];
      const isSame =
        former.length === writes.length && writes.every((stored, at) => looksSame(stored, former[at]));
      return !isSame && !this.#frozen.has(key);
    });

    // A write moves to another record when it gets a real id, so all are taken out before any is put in.
    const change = this.#takeOut(changed.map(([key]) => key));
    const [show, giveBack]: [WaitingWrite[], GivenBack[]] = [[], []];
    for (const [key, writes] of changed.filter(([, { length }]) => length)) {
      const waiting = writes.flatMap((stored) => this.asWaiting(stored) ?? []);
      const givenBack = waiting[0] && this.#giveBack(waiting[0].target, writes);
      this.#byRecord.set(key, { writes, givenBack });
      if (givenBack) this.#byDraft.set(givenBack.key, key);
      if (givenBack) giveBack.push(givenBack);
      else show.push(...waiting);
      if (givenBack && entriesOf(this.host, key).length) giveBack.push(...this.giveToRow(key));
    }
    return { ...change, show, giveBack };
  }

  /** The change that takes all writes out of the slice. */
  clear(): WaitingChange {
    this.known.clear();
    this.#behind.clear();
    return this.#takeOut([...this.#byRecord.keys()]);
  }

  /** A write's target, with the real ids that this tab knows by now. */
  targetOf(stored: StoredWrite): Target | undefined {
    const target = openTarget(this.host, stored.target);
    return target && withoutAliases(resolveTarget(this.host, target));
  }

  /** A write as the host takes it, unless the app no longer declares its entity. */
  asWaiting(stored: StoredWrite): WaitingWrite | undefined {
    const { id, kind, rowId, edits } = stored;
    const target = this.targetOf(stored);
    const stamp = this.stamps.get(id) ?? newStamp(this.host);
    this.stamps.set(id, stamp);
    return target && { target, stamp, kind, rowId, edits: openEdits(edits) };
  }

  /** The edits of a record's writes for its draft, if the first of them needs the user. */
  #giveBack(target: Target, writes: readonly StoredWrite[]): GivenBack | undefined {
    const first = writes[0] as StoredWrite;
    if (!isGivenBack(first)) return undefined;
    const { key } = first.rowId ? place({ ...target, address: { draftKey: first.id } }) : target;
    const edits = joinEdits(writes);
    addAt(outboxEdits(this.host), key, edits);
    return { key, edits, refusal: first.refusal };
  }

  #takeOut(recordKeys: readonly string[]): WaitingChange {
    const showings = recordKeys.flatMap((key) => this.#byRecord.get(key) ?? []);
    const writes = showings.flatMap((showing) => showing.writes);
    const hide = writes.flatMap((stored) => this.asWaiting(stored) ?? []);
    const withdraw = showings.flatMap(({ givenBack, atRow }) => [givenBack ?? [], atRow ?? []].flat());
    for (const key of recordKeys) this.#byRecord.delete(key);
    for (const { key } of withdraw) this.#byDraft.delete(key);
    for (const { id } of writes) if (!this.known.has(id)) this.stamps.delete(id);
    for (const { key, edits } of withdraw) removeAt(outboxEdits(this.host), key, edits);
    return { hide, withdraw };
  }
}

/** A session's shown writes. They outlast a lapsed login, since the slice does too. */
export const shownWritesOf = /* @__PURE__ */ perUser('outbox', (_, host) => new ShownWrites(host));
