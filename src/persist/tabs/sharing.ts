// Shows this tab's confirmed writes in the user's other tabs, as pushes.
import type { Id } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import {
  type Host,
  type Written,
  followOtherTab,
  isLoading,
  markStale,
  putPushed,
  relatedKeys,
  removeRecord,
  resolveTarget,
} from '../../core/host';
import type { Cause } from '../../core/http/connection';
import { type Fields, equal, own } from '../../core/json/json';
import { isGone } from '../../core/slice/descendants';
import { isMissing } from '../../core/slice/selectors';
import type { StoredRecord } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import { restoreItems } from '../cache/restoring';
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

/** A call of `client.invalidate`. Without a target it was for everything. */
interface Invalidated extends Message {
  type: 'invalidated';
  target?: StoredTarget;
}

const BY_OTHER_TAB: Cause = { reason: 'invalidate', by: 'other-tab' };

const differing = (before: Fields = {}, after: Fields = {}): string[] =>
  Object.keys(after).filter((name) => !equal(own(before, name), after[name]));

/** One host's side of the sharing. */
export class Sharing {
  /** The records that are being read back after a write, as they were shared. */
  readonly #beingRead = new Map<string, Fields | undefined>();

  constructor(
    private readonly context: PersistContext,
    private readonly writer: CacheWriter,
  ) {}

  /** Tells the other tabs of a write. */
  afterWrite({ target, write, before, after }: Written): void {
    if (!write) return;
    if (target.kind === 'list') return this.#post('unknown', target);
    if (write.kind === 'del') return this.#post('deleted', target);
    const isCreate = write.kind === 'create';
    const saved = isCreate
      ? recordOf(target, after.value?.[target.entity.idField] as Id | undefined)
      : target;
    const { host } = this.context;
    const value = find(host.slice.records, saved.key)?.value;
    // The server has only accepted a job.
    if (!value || saved.temporary) return isCreate ? this.#post('unknown', target) : undefined;
    const sent = write.edits.flatMap(({ path }) => path.slice(0, 1));
    this.#post(isCreate ? 'created' : 'updated', saved, [...sent, ...differing(before?.value, value)]);
    if (isLoading(host, saved.key)) this.#beingRead.set(saved.key, value);
  }

  /** Tells the other tabs what a read-back has corrected. */
  afterLoad(target: Target): void {
    const { key } = target;
    if (!this.#beingRead.has(key)) return;
    const { host } = this.context;
    const value = find(host.slice.records, key)?.value;
    this.#post('updated', target, differing(this.#beingRead.get(key), value));
    if (isLoading(host, key)) this.#beingRead.set(key, value);
    else this.#beingRead.delete(key);
  }

  /** Has the other tabs invalidate the same. */
  afterInvalidate(target: Target | undefined): void {
    const { storage, tab } = this.context;
    tab.post<Invalidated>({
      type: 'invalidated',
      space: storage.name,
      target: target && storedTarget(target),
    });
  }

  /** Takes in another tab's write, or its call of `invalidate`. */
  hear(message: Message): void {
    if (message.type === 'saved') this.#hearSaved(message);
    if (message.type !== 'invalidated') return;
    const { host } = this.context;
    const { target } = message as Invalidated;
    const matching = target && openTarget(host, target);
    markStale(host, target ? { matching: matching && resolveTarget(host, matching) } : 'all', BY_OTHER_TAB);
  }

  #hearSaved(message: Message): void {
    const { change, version, related = [], target: stored } = message as Saved;
    const { host, storage } = this.context;
    const opened = openTarget(host, stored);
    const target = opened && resolveTarget(host, opened);
    if (!target) return;
    const before = find(host.slice.records, target.key);
    if (change === 'deleted') {
      // The outbox has removed it already, if the delete has waited there.
      if (!isGone(host.slice, target)) removeRecord(host, target, BY_OTHER_TAB);
      return followOtherTab(host, target, before);
    }
    if (isGone(host.slice, target)) return;
    if (change === 'unknown')
      return markStale(host, { entityOf: target }, { ...BY_OTHER_TAB, reason: 'after-write' });
    // Another version of the app may have records of another shape.
    if (version !== storage.version) return markStale(host, { around: target }, BY_OTHER_TAB);
    const lacking = related.filter(({ key }) => isMissing(host.slice, key));
    restoreItems(
      this.context,
      this.writer,
      new Map(lacking.map((item): [string, Cached] => [item.key, { table: 'records', item }])),
    );
    takeRecord(host, target, message as Saved);
    followOtherTab(host, target, before);
  }

  #post(change: Saved['change'], target: Target, changed?: string[]): void {
    if (changed?.length === 0 || this.context.isHeld()) return;
    const { host, storage, tab } = this.context;
    const recordAt = (key: string): StoredRecord => ({
      key,
      value: publicValue(host, key, find(host.slice.records, key)?.value),
    });
    const content = changed && {
      changed,
      value: recordAt(target.key).value,
      etag: find(host.slice.records, target.key)?.etag,
      related: relatedKeys(host, target.key).map(recordAt),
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

function takeRecord(host: Host, target: Target, { change, value = {}, changed = [], etag }: Saved): void {
  const known = find(host.slice.records, target.key)?.value;
  if (change === 'created' || !known)
    return putPushed(host, target, { value, etag }, BY_OTHER_TAB, change === 'created');
  const news = pickBy(value, (name) => name === target.entity.idField || changed.includes(name));
  // The ETag stands for the whole record, so it holds here only if both tabs now have the same record.
  const isSame = !differing({ ...known, ...news }, value).length;
  putPushed(host, target, { value: news, etag: isSame ? etag : undefined }, BY_OTHER_TAB, false);
}
