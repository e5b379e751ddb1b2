// The waiting writes as an app sees them.
import { type Failure, failureOf } from '../../core/entities/failure';
import type { Id } from '../../core/entities/keys';
import type { Address } from '../../core/entities/target';
import { perHost } from '../../core/host';
import type { Fields } from '../../core/json/json';
import { applyEdits } from '../../core/merging/edits';
import type { StoredTarget } from '../../persist/interface';
import type { Outbox } from '../outbox';
import { cancelWrite, retryWrite } from '../stored/ending';
import { type StoredWrite, isGivenBack, isQueued } from '../stored/format';

/** A write that waits in the outbox. */
export interface OutboxWrite {
  /** It stays the same for as long as the write waits. */
  readonly id: string;
  /** The entity's name. */
  readonly entity: string;
  readonly kind: 'create' | 'update' | 'del';
  /** An entry with these options shows the write's record or, if the write has been given back, its draft. */
  readonly address: Address;
  /** The record as the user has saved it, or as it was when the user deleted it. */
  readonly value: Fields;
  /**
   * `waiting` and `sending` need nothing from the user. `unknown`: a create got no reply, and could not be found on the
   * server. `conflict`: someone else has changed the record. `refused`: the server has said no.
   */
  readonly status: 'waiting' | 'sending' | 'unknown' | 'conflict' | 'refused';
  /** Why the latest try failed. */
  readonly failure: Failure | null;
  /** Sends the write again as it is. After a conflict, that overwrites the other change. */
  readonly retry: () => Promise<void>;
  /** Drops the write with its edits. It does nothing while the write is being sent. */
  readonly cancel: () => Promise<void>;
}

/** The writes of an empty outbox. */
export const NO_WRITES: readonly OutboxWrite[] = [];

function addressOf(stored: StoredWrite): Address {
  const { id, kind, rowId, target } = stored;
  const parents: Record<string, Id | undefined> = {};
  let query = target.query;
  for (let each: StoredTarget | undefined = target; each; each = each.parent) {
    if (each.scope) query = { ...each.scope, ...query };
    if (each !== target) parents[each.entity] = each.id;
  }
  const own =
    kind === 'create' && isGivenBack(stored) ? { create: true, draftKey: id } : { id: rowId ?? target.id };
  return { ...own, ...(target.parent && { parents }), ...(query && { query }) };
}

function listed(outbox: Outbox, stored: StoredWrite): OutboxWrite {
  const { id, kind, status, claim, refusal, target } = stored;

  return {
    id,
    entity: target.entity,
    kind,
    address: addressOf(stored),
    value: applyEdits(stored.record, stored.edits),
    status: claim ? 'sending' : status,
    failure: refusal ? failureOf(refusal) : null,
    retry: () => retryWrite(outbox, stored),
    cancel: () => cancelWrite(outbox, id),
  };
}

/** A host's list of writes, for `useSyncExternalStore`. */
class Listing {
  readonly #listeners = new Set<() => void>();
  #items = new WeakMap<StoredWrite, OutboxWrite>();
  #outbox: Outbox | undefined;
  #writes = NO_WRITES;
  #isOutdated = false;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly read = (): readonly OutboxWrite[] => {
    if (!this.#isOutdated) return this.#writes;
    this.#isOutdated = false;
    const writes = this.#outbox ? this.#list(this.#outbox) : NO_WRITES;
    const isSame =
      writes.length === this.#writes.length && writes.every((each, at) => each === this.#writes[at]);
    if (!isSame) this.#writes = writes;
    return this.#writes;
  };

  show(outbox: Outbox | undefined): void {
    if (outbox !== this.#outbox) this.#items = new WeakMap();
    this.#outbox = outbox;
    this.#isOutdated = true;
    for (const listener of [...this.#listeners]) listener();
  }

  #list(outbox: Outbox): OutboxWrite[] {
    return [...outbox.ledger.writes.values()].filter(isQueued).map((stored) => {
      const known = this.#items.get(stored);
      if (known) return known;
      const item = listed(outbox, stored);
      this.#items.set(stored, item);
      return item;
    });
  }
}

/** A host's list of writes. It is empty without the plugin. */
export const listingOf = /* @__PURE__ */ perHost('outbox listing', () => new Listing());
