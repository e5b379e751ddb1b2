'use client';
// The records and lists in the store, with their age and their readers.
import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import { type Host, entriesOf, isLoading, markStale, requestLoad } from '../../core/host';
import type { Loadable, StoredList, StoredRecord } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import { withoutSecrets } from '../recording/urls';
import { Badge, Disclosure, Empty, type ViewProps, entityOf, jsonOf } from './parts';
import { ownEntries, readerNames } from './readers';
import { mentions, searcher } from './search';
import { ageOf, counted, nameOf } from './words';

/** How many items each group shows. The search reaches the others. */
const LIMIT = 50;

type Item = StoredRecord & StoredList;

/** A list's load, or a record's latest. */
const loadOf = (item: Item): Loadable =>
  Object.values(item.loads ?? {}).sort((a, b) => (b.loadedAt ?? 0) - (a.loadedAt ?? 0))[0] ?? item;

function State({ host, item }: { host: Host; item: Item }): ReactElement {
  const { key, deleted, value, paging } = item;
  const { failure, loadedAt, isInvalidated } = loadOf(item);
  const staleTime = ownEntries(host, key)[0]?.entry.staleTime ?? entityOf(host, key)?.options.staleTime ?? 0;
  if (isLoading(host, key)) return <Badge tone="warn">loading</Badge>;
  if (deleted) return <Badge>deleted</Badge>;
  if (failure) return <Badge tone="bad">failed</Badge>;
  if (!value && !paging) return <Badge>empty</Badge>;
  if (loadedAt === undefined) return <Badge>{value ? 'partial' : 'stale'}</Badge>;
  return isInvalidated || hasPassed(loadedAt + staleTime) ? (
    <Badge>stale</Badge>
  ) : (
    <Badge tone="good">fresh</Badge>
  );
}

const hasPassed = (time: number): boolean => time <= Date.now();

function Content({ host, item }: { host: Host; item: Item }): ReactElement {
  const { key, value, paging } = item;
  const { failure } = loadOf(item);
  const [reader] = ownEntries(host, key);
  const list = paging && {
    ids: paging.ids,
    total: paging.total,
    pages: paging.pages.length + 1,
    hasMore: paging.next !== null,
  };
  return (
    <>
      {failure && <p>{withoutSecrets(host, entityOf(host, key), failure.message)}</p>}
      <pre>{jsonOf(host, key, value ?? list, [], value && 2)}</pre>
      {reader ? (
        <button
          type="button"
          onClick={() =>
            requestLoad(host, reader.target, { reason: 'refresh' }, { again: true, send: reader.send })
          }
        >
          Refresh
        </button>
      ) : (
        <button type="button" onClick={() => markStale(host, { keys: [key] })}>
          Mark as stale
        </button>
      )}
    </>
  );
}

function Row({ host, item }: { host: Host; item: Item }): ReactElement {
  const { key, paging } = item;
  const { loadedAt } = loadOf(item);
  const readers = readerNames(host, key);
  const names =
    [...new Set(readers)].join(', ') + (readers.length > 1 ? `: ${counted(readers.length, 'reader')}` : '');
  const summary = (
    <>
      <State host={host} item={item} />
      <span className="ri-main">
        <code>{nameOf(host, key)}</code>
        <span className="ri-why">
          {paging && `${counted(paging.ids.length, 'row')}. `}
          {readers.length ? `Read by ${names}` : 'No entry of its own is mounted'}
        </span>
      </span>
      <span className="ri-side">{loadedAt !== undefined && ageOf(loadedAt)}</span>
    </>
  );
  return (
    <li>
      <Disclosure summary={summary}>{() => <Content host={host} item={item} />}</Disclosure>
    </li>
  );
}

function Group({
  host,
  title,
  items,
  count,
}: {
  host: Host;
  title: string;
  items: Item[];
  count: number;
}): ReactElement | false {
  return (
    count > 0 && (
      <>
        <h2>
          {title}{' '}
          <span className="ri-side">
            {count > items.length ? `the first ${items.length} of ` : ''}
            {count.toLocaleString('en')}
          </span>
        </h2>
        <ul aria-label={title}>
          {items.map((item) => (
            <Row key={item.key} host={host} item={item} />
          ))}
        </ul>
      </>
    )
  );
}

/** The items of the mounted entries, also of those whose key the store does not have yet. */
function itemsOnScreen(host: Host): Item[] {
  const { slice } = host;
  const targets = new Map(entriesOf(host).map(({ target }) => [target.key, target]));
  return [...targets.values()]
    .filter(({ kind }) => kind !== 'create')
    .sort((a, b) => a.kind.localeCompare(b.kind))
    .map(({ key }) => find(slice.lists, key) ?? find(slice.records, key) ?? { key });
}

/** The view of the store's data. */
export function Data({ log: { host } }: ViewProps): ReactElement {
  const [typed, setTyped] = useState('');
  const text = useDeferredValue(typed.trim().toLowerCase());
  const [isMatch, search] = useMemo(() => {
    // "note 2" has to find the key `note:2`, and "notes" the key of that list.
    const inKey = text.replaceAll(' ', ':');
    const test = ({ key, value, paging }: Item): boolean =>
      key.toLowerCase().includes(inKey) || mentions(paging ? nameOf(host, key) : (value ?? ''), text);
    return [test, searcher(test, LIMIT)];
  }, [host, text]);
  const onScreen = itemsOnScreen(host).filter(isMatch);
  const [lists, records] = [search(host.slice.lists), search(host.slice.records)];
  return (
    <>
      <div className="ri-tools">
        <input
          type="search"
          aria-label="Search the data"
          placeholder="Search names, ids and values"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </div>
      <Group host={host} title="On screen" items={onScreen.slice(0, LIMIT)} count={onScreen.length} />
      <Group host={host} title="All lists" {...lists} />
      <Group host={host} title="All records" {...records} />
      {onScreen.length + lists.count + records.count === 0 && (
        <Empty>{text ? 'Nothing matches.' : 'The store is empty.'}</Empty>
      )}
    </>
  );
}
