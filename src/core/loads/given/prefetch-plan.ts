// Decides which parts of a dehydrated state go into the store. The server's clock is never compared with the browser's.
import { parseKey, prefixOf, recordKey } from '../../entities/keys';
import type { IncomingRecord, Loaded } from '../../slice/actions';
import { contradicts } from '../../slice/contradictions';
import { afterRemoval } from '../../slice/paging';
import { initialDataAdded, loaded } from '../../slice/reducers/loads';
import { putUnder } from '../../slice/reducers/older';
import { isOutlived } from '../../slice/selectors';
import { type Loadable, type Slice, type StoredRecord, emptySlice } from '../../slice/slice';
import { find, scan } from '../../slice/table';
import { type Transaction, begin } from '../../slice/transaction';

/** A span of time, by the clock of the server that has rendered a page. */
export interface Span {
  from: number;
  to: number;
}

/** What `Hydrate` adds. */
export interface Hydrated {
  /** Data that may be older than the store's data, and so only fills gaps. The data in `over` is stored like a load. */
  under: readonly Loaded[];
  over: readonly Loaded[];
  aliases: Slice['aliases'];
}

/** Stores the server-rendered data that `Hydrate` was given. */
export function putHydrated(tx: Transaction, { under, over, aliases }: Hydrated): void {
  initialDataAdded(tx, under);
  for (const data of over) loaded(tx, data);
  putUnder(tx, { ...emptySlice(), aliases });
}

/** How a dehydrated state is merged into a slice. */
export interface Plan {
  hydrated: Hydrated;
  /** The slice after the merge. */
  result: Slice;
  /** The keys for which only a load can tell whether the dehydrated state or the store is right. */
  doubted: string[];
}

/** How a dehydrated record or list compares with the stored one. Data that the store lacks counts as newer. */
type Age = 'newer' | 'older' | 'unknown';

const incoming = ({ key, value = {}, etag, spelling, parent }: StoredRecord): IncomingRecord => ({
  key,
  value,
  ...(etag && { etag }),
  ...(spelling && { spelling }),
  ...(parent && { parent }),
});

const freshnessOf = ({ loadedAt, isInvalidated }: Loadable): Pick<Loaded, 'freshness'> =>
  loadedAt === undefined ? {} : { freshness: { loadedAt, ...(isInvalidated && { isInvalidated }) } };

/** Converts a dehydrated state into the load results that would have produced it. */
function loadsIn(state: Slice, slice: Slice): Loaded[] {
  const lists = scan(state.lists).map(({ key, paging, ...list }): Loaded => {
    const { collection } = parseKey(key);
    const rows = paging?.ids.flatMap((id) => find(state.records, recordKey(collection, id)) ?? []) ?? [];
    const shape = find(slice.lists, key)?.shape;
    const source = { kind: 'row', ...(shape && { shape }) } as const;
    return { key, source, records: rows.map(incoming), ...(paging && { paging }), ...freshnessOf(list) };
  });
  const listed = new Set(lists.flatMap(({ records }) => records.map(({ key }) => key)));
  const singles = scan(state.records).flatMap((record): Loaded[] => {
    const { key, value, loads = {} } = record;
    const records = [incoming(record)];
    const views = Object.entries(loads).filter(([, { loadedAt }]) => loadedAt !== undefined);
    if (!views.length) return listed.has(key) || !value ? [] : [{ key, source: { kind: 'row' }, records }];
    return views.map(([view, load]) => ({
      key,
      source: { kind: 'load', view },
      records,
      ...freshnessOf(load),
    }));
  });
  return [...lists, ...singles];
}

/** The times of the first and the last load in a dehydrated state. */
export function spanOf({ records, lists }: Slice): Span {
  const loads = [...scan(lists), ...scan(records).flatMap(({ loads = {} }) => Object.values(loads))];
  const times = loads.flatMap(({ loadedAt }) => loadedAt ?? []).sort((a, b) => a - b);
  return { from: times[0] ?? -Infinity, to: times.at(-1) ?? Infinity };
}

/**
 * Plans the merge of a dehydrated state. It replaces data from older dehydrated states, and otherwise only fills gaps.
 * `readAt` has the server's read times for the stored data that came from a dehydrated state.
 */
export function planPrefetch(slice: Slice, state: Slice, readAt: WeakMap<object, Span>): Plan {
  const span = spanOf(state);
  const ageAgainst = (stored: object): Age => {
    const other = readAt.get(stored);
    if (other && other.to <= span.from) return 'newer';
    return other && other.from > span.to ? 'older' : 'unknown';
  };
  const isGone = (key: string): boolean => isOutlived(slice, key);
  const ageAt = (key: string): Age => {
    const [record, list] = [find(slice.records, key), find(slice.lists, key)];
    if (isGone(key)) return 'older';
    if (record?.value) return ageAgainst(record);
    return list?.paging ? ageAgainst(list) : 'newer';
  };
  /** For each collection, the keys of the records that this client has created or received by itself. */
  const ownKeys = new Map<string, string[]>();
  /** Whether the list lacks such a record. The server may have read the list before that record existed. */
  const mayPredateRow = ({ key, records }: Loaded): boolean => {
    const prefix = prefixOf(parseKey(key).collection, 'record');
    const own =
      ownKeys.get(prefix) ??
      scan(slice.records, prefix).flatMap((record) =>
        record.value && !readAt.has(record) ? record.key : [],
      );
    ownKeys.set(prefix, own);
    const rows = new Set(records.map((record) => record.key));
    return own.some((each) => !rows.has(each));
  };

  const [under, over, unsure]: [Loaded[], Loaded[], Loaded[]] = [[], [], []];
  const lacking: string[] = [];
  for (const data of loadsIn(state, slice)) {
    const { paging, ...rest } = data;
    const keys = [data.key, ...data.records.map(({ key }) => key)];
    const records = data.records.filter(({ key }) => ageAt(key) === 'newer');
    const gone = new Set(keys.filter(isGone));
    const takesList = paging && ageAt(data.key) === 'newer';
    if (keys.some((key) => ageAt(key) === 'unknown')) unsure.push(data);
    if (records.length < data.records.length) under.push(data);
    if (takesList && mayPredateRow(data)) lacking.push(data.key);
    const list = takesList && { paging: afterRemoval(paging, parseKey(data.key).collection, gone) };
    if (list || records.length) over.push({ ...rest, records, ...list });
  }
  const hydrated = { under, over, aliases: state.aliases };
  const tx = begin(slice);
  putHydrated(tx, hydrated);
  const result = tx.slice;
  const differing = unsure.filter((data) => contradicts(result, data)).map(({ key }) => key);
  return { hydrated, result, doubted: [...new Set([...differing, ...lacking])] };
}
