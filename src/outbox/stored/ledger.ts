// The writes on disk, and this tab's copy of them. Transactions run in turn across tabs, and each starts by catching up
// with the disk. So whatever a change decides, it decides on the truth.
import { type Id, withRealId } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import type { Host } from '../../core/host';
import { equal } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import {
  type DiskTransaction,
  type StoredUser,
  keysIn,
  openTarget,
  parseStored,
  publicRefusal,
} from '../../persist/interface';
import { changedBetween, noteChange } from './changes';
import { type StoredId, type StoredWrite, inOrder, isStoredId, isStoredWrite } from './format';
import { type Overflow, addOverflow, hasStayed, readOverflow, removeOverflow } from './overflow';
import { WriteIndex, neededIds, recordIdOf } from './write-index';

/** Notes what one transaction changes. The ledger itself changes once the transaction is complete. */
export interface LedgerTransaction {
  put(stored: StoredWrite): void;
  remove(id: string): void;
  setRealId(rowId: string, entity: string, realId: Id): void;
}

/** What follows from a stored write. */
interface WriteDetails {
  /** It is absent if the app no longer declares the entity. */
  target: Target | undefined;
  /** The key of its record. For a create, that is the key of its row. */
  recordKey: string;
  /** The temporary ids of the creates that have to succeed first. */
  needs: readonly string[];
}

/** How many ms a create's real id is kept. */
const ID_AGE = 30 * 24 * 60 * 60 * 1000;

type Rows = Map<string, StoredWrite | StoredId | undefined>;

/** What `decide` has returned, and whether it has changed a row. */
interface Decided<T> {
  result: T;
  hasChanged: boolean;
}

/** Moves all tabs' drafts from a temporary id to the real id. A closed tab cannot do that itself. */
async function moveDrafts(tx: DiskTransaction, space: string, rowId: string, realId: Id): Promise<void> {
  const drafts = tx.objectStore('drafts');
  for (const at of await drafts.getAllKeys(keysIn(space))) {
    const [, key, tab] = at;
    const row = typeof key === 'string' && key.includes(rowId) && (await drafts.get(at));
    if (row)
      await Promise.all([drafts.put(row, [space, withRealId(key, rowId, realId), tab]), drafts.delete(at)]);
  }
}

/** One tab's view of the stored writes. */
export class Ledger {
  /** By id, in the order of saving. */
  writes = new Map<string, StoredWrite>();
  readonly byRecord = new WriteIndex((stored) => [recordIdOf(stored)]);
  /** By the temporary ids that they wait for. */
  readonly byNeed = new WriteIndex(neededIds);
  /** By temporary id. */
  readonly realIds = new Map<string, Id>();
  readonly #details = new WeakMap<StoredWrite, WriteDetails>();
  readonly #texts = new Map<string, unknown>();
  /** The ids of the rows that have changed since `onChange` was last called. */
  #changed = new Set<string>();
  readonly #ids: StoredId[] = [];
  readonly #expired: string[] = [];
  /** Names the state of the disk that this copy has. Each change makes up a new name. */
  #revision: unknown = null;
  #overflow: Overflow | undefined;
  #highestStored = 0;
  #highestGiven = 0;
  #isUnsorted = false;
  #last: Promise<unknown> = Promise.resolve();
  #reading: Promise<void> | undefined;

  constructor(
    private readonly host: Host,
    private readonly storage: StoredUser['storage'],
    private readonly onChange: (ids: ReadonlySet<string>, isOwn: boolean) => void,
  ) {}

  /** Works out what follows from a stored write. */
  detailsOf(stored: StoredWrite): WriteDetails {
    const known = this.#details.get(stored);
    if (known?.target) return known;
    const target = openTarget(this.host, stored.target);
    const record = target && stored.rowId ? recordOf(target, stored.rowId) : target;
    const details = { target, recordKey: record?.key ?? stored.id, needs: neededIds(stored) };
    this.#details.set(stored, details);
    return details;
  }

  /** Whether this version of the app has saved a write. Only that version knows what it means. */
  isOwnVersion(stored: StoredWrite): boolean {
    return stored.version === this.storage.version;
  }

  /** A place behind all writes so far. The clock puts the saves of different tabs in order. */
  nextOrder(): number {
    this.#highestGiven = Math.max(Date.now(), this.#highestGiven + 1, this.#highestStored + 1);
    return this.#highestGiven;
  }

  /** The ids that the queued creates of an entity have got. */
  idsIn(entity: string): Id[] {
    return this.#ids.flatMap((row) => (row.entity === entity ? row.realId : []));
  }

  /** Catches up with the disk. */
  read(): Promise<void> {
    this.#reading ??= this.#inTurn(async () => {
      this.#reading = undefined;
      await this.storage.read(['meta', 'outbox'], (tx) => this.#catchUp(tx));
      this.#announce(false);
    });
    return this.#reading;
  }

  /** Lets `decide` change the writes. Resolves to what that returns, or to `undefined` if the disk has failed. */
  change<T>(decide: (transaction: LedgerTransaction) => T): Promise<T | undefined> {
    return this.#inTurn(async () => {
      const done = (await this.#changeDisk(decide)) ?? (await this.#changeOverflow(decide));
      this.#sort();
      this.#announce(done?.hasChanged ?? false);
      return done?.result;
    });
  }

  async #changeDisk<T>(decide: (transaction: LedgerTransaction) => T): Promise<Decided<T> | undefined> {
    const done = await this.storage.write(['outbox', 'drafts'], async (tx) => {
      await this.#catchUp(tx);
      const { result, rows } = this.#decide(decide);
      return { result, rows, ...(await this.#store(tx, rows)) };
    });
    if (!done) return undefined;
    for (const [id, row] of done.rows) this.#take(id, row, done.texts.get(id));
    if (done.rows.size && this.#overflow) {
      removeOverflow(this.storage.name, this.#overflow);
      this.#overflow = undefined;
    }
    this.#revision = done.revision;
    return { result: done.result, hasChanged: done.rows.size > 0 };
  }

  /** Makes a change for which the disk has no room. It takes no new write, since the user can be told of that. */
  async #changeOverflow<T>(decide: (transaction: LedgerTransaction) => T): Promise<Decided<T> | undefined> {
    const { name } = this.storage;
    const done = await this.storage.write(['outbox'], async (tx) => {
      await this.#catchUp(tx);
      const { result, rows } = this.#decide(decide);
      if ([...rows].some(([id, row]) => isStoredWrite(row) && !this.writes.has(id))) return undefined;
      const texts = [...rows].map(([id, row]) => [id, row ? JSON.stringify(row) : null] as const);
      const overflow = addOverflow(name, this.#revision, Object.fromEntries(texts));
      return overflow && { result, overflow };
    });
    if (!done) return undefined;
    const isKept = await hasStayed(name, done.overflow);
    await this.storage.read(['meta', 'outbox'], (tx) => this.#catchUp(tx));
    return isKept ? { result: done.result, hasChanged: true } : this.#changeOverflow(decide);
  }

  #decide<T>(decide: (transaction: LedgerTransaction) => T): { result: T; rows: Rows } {
    const rows: Rows = new Map();
    const result = decide({
      put: (stored) => rows.set(stored.id, this.#withoutSecrets(stored)),
      remove: (id) => rows.set(id, undefined),
      setRealId: (rowId, entity, realId) => rows.set(rowId, { entity, realId, at: Date.now() }),
    });
    return { result, rows };
  }

  #withoutSecrets(stored: StoredWrite): StoredWrite {
    if (!stored.refusal) return stored;
    const refusal = publicRefusal(this.host, this.detailsOf(stored).recordKey, stored.refusal);
    return refusal === stored.refusal ? stored : { ...stored, refusal };
  }

  // One at a time, or each would find the revision of the one before it unknown, and read all rows again.
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }

  async #store(tx: DiskTransaction, rows: Rows): Promise<{ revision: unknown; texts: Map<string, string> }> {
    const texts = new Map<string, string>();
    if (!rows.size) return { revision: this.#revision, texts };
    const { name } = this.storage;
    const [store, revision] = [tx.objectStore('outbox'), uniqueText('')];
    for (const id of this.#expired.splice(0)) rows.set(id, undefined);
    for (const [id, text] of Object.entries(this.#overflow?.rows ?? {}))
      if (!rows.has(id)) rows.set(id, text ? (parseStored(text) as StoredWrite | StoredId) : undefined);
    await Promise.all([
      tx.objectStore('meta').put(revision, [name, 'outbox']),
      noteChange(tx, name, { from: this.#revision, to: revision, ids: [...rows.keys()] }),
      ...[...rows].map(async ([id, row]) => {
        if (!row) return store.delete([name, id]);
        texts.set(id, JSON.stringify(row));
        await store.put(texts.get(id) as string, [name, id]);
        if (isStoredId(row)) await moveDrafts(tx, name, id, row.realId);
      }),
    ]);
    return { revision, texts };
  }

  async #catchUp(tx: DiskTransaction<IDBTransactionMode>): Promise<void> {
    const { name } = this.storage;
    const revision = await tx.objectStore('meta').get([name, 'outbox']);
    const overflow = readOverflow(name, revision);
    if (revision === this.#revision && equal(overflow?.changes, this.#overflow?.changes)) return;
    const store = tx.objectStore('outbox');
    const changed =
      this.#revision && !overflow && !this.#overflow
        ? await changedBetween(tx, name, this.#revision, revision)
        : undefined;
    const [ids, texts] = await Promise.all(
      changed
        ? [Promise.resolve(changed), Promise.all(changed.map((id) => store.get([name, id])))]
        : [
            store.getAllKeys(keysIn(name)).then((keys) => keys.map(([, id]) => id)),
            store.getAll(keysIn(name)),
          ],
    );
    const found = new Map(ids.map((id, index) => [id, texts[index]]));
    for (const [id, text] of Object.entries(overflow?.rows ?? {})) found.set(id, text ?? undefined);
    if (!changed)
      for (const id of [...this.#texts.keys()]) if (!found.has(id)) this.#take(id, undefined, undefined);
    for (const [id, text] of found) if (text !== this.#texts.get(id)) this.#take(id, parseStored(text), text);
    this.#revision = revision;
    this.#overflow = overflow;
    this.#sort();
  }

  #sort(): void {
    if (!this.#isUnsorted) return;
    this.#isUnsorted = false;
    this.writes = new Map([...this.writes].sort(([, a], [, b]) => inOrder(a, b)));
  }

  /** Takes in one row. A damaged row is skipped, and stays on disk. */
  #take(id: string, row: unknown, text: string | undefined): void {
    this.#changed.add(id);
    if (text === undefined) this.#texts.delete(id);
    else this.#texts.set(id, text);
    const [former, stored] = [this.writes.get(id), isStoredWrite(row) && row.id === id ? row : undefined];
    this.byRecord.replace(former, stored);
    this.byNeed.replace(former, stored);
    if (stored) {
      if (!former && stored.order <= this.#highestStored) this.#isUnsorted = true;
      this.writes.set(id, stored);
      this.#highestStored = Math.max(this.#highestStored, stored.order);
    } else this.writes.delete(id);
    if (!isStoredId(row)) return;
    this.realIds.set(id, row.realId);
    this.#ids.push(row);
    if (Date.now() - row.at > ID_AGE) this.#expired.push(id);
  }

  #announce(isOwn: boolean): void {
    const ids = this.#changed;
    this.#changed = new Set();
    if (ids.size) this.onChange(ids, isOwn);
  }
}
