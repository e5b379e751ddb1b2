// Shows this tab's confirmed writes in the user's other tabs, as pushes.
import type { Engine } from '../../core/engine/engine';
import type { Written } from '../../core/engine/hooks';
import type { Id } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import { currentTarget } from '../../core/ids/current';
import { type Fields, equal, own } from '../../core/json/json';
import { invalidateKeys } from '../../core/loads/invalidate';
import { storePushed } from '../../core/loads/pushes';
import { refetchAround, refetchEntity } from '../../core/loads/refetch';
import { evict } from '../../core/loads/removal';
import { storeFact } from '../../core/ordering/facts';
import { isGone } from '../../core/slice/descendants';
import { incomingRecord } from '../../core/slice/incoming';
import { isMissing } from '../../core/slice/selectors';
import type { StoredRecord } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import { relatedKeys, restoreItems } from '../cache/restoring';
import { type Cached, publicValue } from '../cache/rows';
import type { CacheWriter } from '../cache/writer';
import type { PersistContext } from '../context';
import { type StoredTarget, openTarget, storedTarget } from '../storage/targets';
import type { Message } from './tab';

/** A confirmed write. `unknown` says only that some of the entity's records have changed. */
interface Saved extends Message {
  type: 'saved';
  version: string;
  change: 'created' | 'updated' | 'deleted' | 'unknown';
  target: StoredTarget;
  value?: Fields;
  /** The fields that the write has changed. This tab's copy of the others may be older than the receiver's. */
  changed?: string[];
  etag?: string;
  /** The records that `value` points at. */
  related?: StoredRecord[];
}

const differing = (before: Fields = {}, after: Fields = {}): string[] =>
  Object.keys(after).filter((name) => !equal(own(before, name), after[name]));

/** One engine's side of the sharing. */
export class Sharing {
  /** The records that are being read back after a write, as they were shared. */
  readonly #beingRead = new Map<string, Fields | undefined>();

  constructor(
    private readonly context: PersistContext,
    private readonly writer: CacheWriter,
  ) {}

  /** Tells the other tabs of a write. */
  afterWrite({ target, write, before, after }: Written): void {
    if (target.kind === 'list') return this.#post('unknown', target);
    if (write.kind === 'del') return this.#post('deleted', target);
    const isCreate = write.kind === 'create';
    const saved = isCreate
      ? recordOf(target, after.value?.[target.entity.idField] as Id | undefined)
      : target;
    const { engine } = this.context;
    const value = find(engine.slice.records, saved.key)?.value;
    // The server has only accepted a job.
    if (!value || saved.temporary) return isCreate ? this.#post('unknown', target) : undefined;
    const sent = write.edits.flatMap(({ path }) => path.slice(0, 1));
    this.#post(isCreate ? 'created' : 'updated', saved, [...sent, ...differing(before?.value, value)]);
    if (engine.session.loads.has(saved.key)) this.#beingRead.set(saved.key, value);
  }

  /** Tells the other tabs what a read-back has corrected. */
  afterLoad(target: Target): void {
    const { key } = target;
    if (!this.#beingRead.has(key)) return;
    const { slice, session } = this.context.engine;
    const value = find(slice.records, key)?.value;
    this.#post('updated', target, differing(this.#beingRead.get(key), value));
    if (session.loads.has(key)) this.#beingRead.set(key, value);
    else this.#beingRead.delete(key);
  }

  /** Takes in another tab's write. */
  hear(message: Message): void {
    if (message.type !== 'saved') return;
    const { change, version, related = [], target: stored } = message as Saved;
    const { engine, storage } = this.context;
    const opened = openTarget(engine, stored);
    const target = opened && currentTarget(engine, opened);
    if (!target || isGone(engine.slice, target)) return;
    if (change === 'deleted') return evict(engine, target);
    if (change === 'unknown') return refetchEntity(engine, target);
    if (version !== storage.version) {
      // Another version of the app may have records of another shape.
      void invalidateKeys(engine, [target.key], 'invalidate');
      return refetchAround(engine, target, 'invalidate');
    }
    const lacking = related.filter(({ key }) => isMissing(engine.slice, key));
    restoreItems(
      this.context,
      this.writer,
      new Map(lacking.map((item): [string, Cached] => [item.key, { table: 'records', item }])),
    );
    takeRecord(engine, target, message as Saved);
  }

  #post(change: Saved['change'], target: Target, changed?: string[]): void {
    if (changed?.length === 0) return;
    const { engine, storage, tab } = this.context;
    const recordAt = (key: string): StoredRecord => ({
      key,
      value: publicValue(engine, key, find(engine.slice.records, key)?.value),
    });
    const content = changed && {
      changed,
      value: recordAt(target.key).value,
      etag: find(engine.slice.records, target.key)?.etag,
      related: relatedKeys(engine, engine.slice, target.key).map(recordAt),
    };
    tab.post<Saved>({
      type: 'saved',
      space: storage.name,
      version: storage.version,
      change,
      target: storedTarget(target),
      ...content,
    });
  }
}

function takeRecord(engine: Engine, target: Target, { change, value = {}, changed = [], etag }: Saved): void {
  const known = find(engine.slice.records, target.key)?.value;
  if (change === 'created') return storePushed(engine, target, { value, etag });
  if (known) {
    const { idField } = target.entity;
    const news = pickBy(value, (name) => name === idField || changed.includes(name));
    // The ETag stands for the whole record, so it holds here only if both tabs now have the same record.
    return storePushed(engine, target, {
      value: news,
      etag: differing({ ...known, ...news }, value).length ? undefined : etag,
    });
  }
  // The record is not new, so it joins no list. But a load that is under way may bring an older copy of it.
  if (engine.session.loads.size)
    storeFact(engine, target, { record: incomingRecord(target, { value }), source: { kind: 'push' } });
}
