// The reads that the outbox makes for itself: to see whether the server is there, and to find a create without a reply.
import { echoes } from '../../core/conventions/save-replies';
import { refusalOf } from '../../core/entities/failure';
import { type Id, recordKey } from '../../core/entities/keys';
import { type Target, place, recordOf } from '../../core/entities/target';
import { type Host, fetchPage, fetchRecord } from '../../core/host';
import type { Cause } from '../../core/http/connection';
import { type Fields, own } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { applyEdits } from '../../core/merging/edits';
import type { Paging } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import { outcomeOf } from '../network';
import type { Outbox } from '../outbox';
import { isBlank } from '../stored/comparing';
import type { KnownBefore, StoredWrite } from '../stored/format';
import { KnownRows } from './known-rows';

/** How many pages of a list are searched for a create. */
const MAX_PAGES = 20;

/** How many rows that look like a create are read whole. */
const MAX_CANDIDATES = 5;

/** The cause of all the outbox's own reads. */
export const REPLAY: Cause = { reason: 'replay' };

/** The list that a new record of a target joins. */
export const listOf = ({ entity, parent, scope }: Target): Target =>
  place({ entity, kind: 'list', address: scope ? { query: scope } : {}, id: undefined, parent, scope });

/** A target whose reads are not retried, since the outbox has a timer of its own. */
const withoutRetries = (target: Target): Target => ({
  ...target,
  entity: { ...target.entity, options: { ...target.entity.options, retry: 0 } },
});

/** Reads a list's first page. It throws unless the server itself has answered. A list that it refuses gives nothing. */
export async function readFirstRows(outbox: Outbox, target: Target): Promise<KnownRows | undefined> {
  const page = await askServer(outbox, () => fetchPage(outbox.host, withoutRetries(listOf(target)), REPLAY));
  if (!page?.paging) return undefined;
  const rows = page.records.map(({ value }) => value);
  return new KnownRows(rows, page.paging.next === null, page.paging.total);
}

/** Makes a read, and tells the network if the server itself has answered it. A refusal gives nothing. */
async function askServer<T>({ network }: Outbox, read: () => Promise<T>): Promise<T | undefined> {
  const sentAt = network.newStamp();
  try {
    const result = await read();
    network.afterReply(sentAt);
    return result;
  } catch (error) {
    ignoreRefusal(error);
    if (outcomeOf(refusalOf(error)) === 'refused') network.afterReply(sentAt);
    return undefined;
  }
}

function ignoreRefusal(error: unknown): undefined {
  const refusal = refusalOf(error);
  const { kind, status } = refusal.failure;
  // A backend may have no route for a list, and say so with a web page.
  if (kind === 'http' && (outcomeOf(refusal) === 'refused' || status === 404 || status === 405))
    return undefined;
  throw error;
}

/** Reads something small of a target, only to see whether the server answers. It throws if not. */
export async function probe(outbox: Outbox, target: Target): Promise<void> {
  if (target.kind === 'create') return void (await readFirstRows(outbox, target));
  await askServer(outbox, () => fetchRecord(outbox.host, withoutRetries(target), REPLAY));
}

/** The rows of a target's list that the store has. */
export function storedRows({ slice }: Host, target: Target): KnownRows | undefined {
  const { key, collection } = listOf(target);
  const paging = find(slice.lists, key)?.paging;
  const rows = paging?.ids.map((id) => find(slice.records, recordKey(collection, id))?.value ?? {});
  return paging && rows && new KnownRows(rows, paging.next === null, paging.total);
}

/** The fields by which a create's record is recognised: those that were typed, as they are sent. */
function typedFieldsOf({ edits, sent }: StoredWrite): Fields {
  return applyEdits(
    {},
    sent.filter(({ path }) => touches(edits, path.slice(0, 1))),
  );
}

/** Notes what is known of a create's list, before the create leaves. */
export function knownBefore(
  stored: StoredWrite,
  { entity }: Target,
  ...known: (KnownRows | undefined)[]
): KnownBefore | undefined {
  const lists = known.filter((each) => each !== undefined);
  if (!lists.length) return undefined;
  const typedFields = typedFieldsOf(stored);
  const twins = lists.flatMap((list) => list.like(typedFields));
  return {
    twins: twins.map((row) => row[entity.idField] as Id),
    count: lists.some(({ isWhole }) => isWhole) ? null : Math.max(...lists.map(({ rows }) => rows.length)),
    total: lists[0]?.total ?? null,
  };
}

/** Reads a list as far as `MAX_PAGES`. `pageSize` is the number of rows on its first page. */
async function readRows(outbox: Outbox, target: Target): Promise<{ rows: Fields[]; pageSize: number }> {
  const list = listOf(target);

  const rows = new Map<string, Fields>();
  let pageSize = 0;
  let paging: Paging | undefined;
  for (let count = 0; count < MAX_PAGES && paging?.next !== null; count++) {
    const read = await fetchPage(outbox.host, list, REPLAY, paging).catch(ignoreRefusal);
    if (!read) break;
    for (const { key, value } of read.records) rows.set(key, value);
    pageSize ||= rows.size;
    paging = read.paging;
  }
  return { rows: [...rows.values()], pageSize };
}

/** Whether a record shows every field that has something typed into it. */
const showsAll = (record: Fields, typed: Fields): boolean =>
  Object.keys(typed).every((name) => own(record, name) !== undefined || isBlank(typed[name]));

/** A row with the rest of its record, if it lacks a typed field. A list often shows only a part of each record. */
async function readWhole(outbox: Outbox, target: Target, row: Fields, typed: Fields): Promise<Fields> {
  if (showsAll(row, typed)) return row;
  const record = recordOf(target, row[target.entity.idField] as Id);
  const found = await fetchRecord(outbox.host, record, REPLAY).catch(ignoreRefusal);
  return { ...row, ...found?.value };
}

/** Looks on the server for the record of a create that got no reply. It gives the record only if there is no doubt. */
export async function lookFor(
  outbox: Outbox,
  stored: StoredWrite,
  target: Target,
): Promise<Fields | undefined> {
  const { idField } = target.entity;
  const [typedFields, { seen }] = [typedFieldsOf(stored), stored];
  const ownId = applyEdits({}, stored.sent)[idField] as Id | undefined;
  if (ownId != null) {
    const record = recordOf(target, ownId);
    const found = await fetchRecord(outbox.host, record, REPLAY).catch(ignoreRefusal);
    // The id may have been taken before, as a slug can be.
    return found && echoes(found.value, typedFields) ? found.value : undefined;
  }
  const { rows, pageSize } = await readRows(outbox, target);
  if (!seen) return undefined;
  // Another create of the outbox may have looked just the same.
  const taken = new Set([...seen.twins, ...outbox.ledger.idsIn(target.entity.name)].map(String));
  // A row in a part of the list that was never seen may have been there all along.
  const isInSight = (index: number): boolean =>
    index < Math.max(seen.count ?? Infinity, pageSize) || index >= (seen.total ?? Infinity);
  const candidates = rows.flatMap((row, index) =>
    !taken.has(String(row[idField])) && echoes(row, typedFields) ? [{ row, index }] : [],
  );
  if (candidates.length > MAX_CANDIDATES) return undefined;
  const wholes = await Promise.all(
    candidates.map(async ({ row, index }) => ({
      row: await readWhole(outbox, target, row, typedFields),
      index,
    })),
  );
  const [match, other] = wholes.filter(({ row }) => echoes(row, typedFields));
  return match && !other && isInSight(match.index) && showsAll(match.row, typedFields)
    ? match.row
    : undefined;
}
