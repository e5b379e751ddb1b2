// Takes the related records out of a reply, embedded or side-loaded, and leaves their ids.
import { findSideLoaded, isPointer } from '../core/conventions/envelopes';
import { linkageIn } from '../core/conventions/foreign-keys';
import type { Id } from '../core/entities/keys';
import type { Entity } from '../core/entities/registry';
import { fromWire } from '../core/entities/spelling';
import { type Target, recordOf } from '../core/entities/target';
import { pickBy } from '../core/helpers/objects';
import { type Host, type Relations, storeRelated } from '../core/host';
import type { Trace } from '../core/http/connection';
import { type Answer, type Refuse, describe } from '../core/http/records';
import { camel } from '../core/json/casing';
import { type Fields, equal, isArray, isContainer, isObject, own } from '../core/json/json';
import type { IncomingRecord, Loaded } from '../core/slice/actions';
import { NO_PAGES } from '../core/slice/paging';
import { incomingRecord } from '../core/slice/records/incoming';
import { find } from '../core/slice/table';
import { noteNamed } from './causes';
import { noteType } from './chosen-type';
import { type Link, asArray, idIn, isTypeOf, linkForType, linksOf, targetOf } from './links';

/** A relation's value as an array of records or ids. Refuses a value of the wrong shape. */
export function itemsOf(link: Link, given: unknown, refuse: Refuse): unknown[] {
  const items = asArray(link, given);
  const isId = (item: unknown): boolean => ['string', 'number'].includes(typeof idIn(link, item));
  if (given !== null && given !== '' && (isArray(given) !== link.isMany || !items.every(isId)))
    refuse(
      `${describe(given)} in "${link.name}", not ${link.isMany ? link.to.plural : `a ${link.to.name}`} with "${link.to.idField}", or ids`,
    );
  return items;
}

/** Replaces a record's related records with their ids. `onItems` receives each relation's original records or ids. */
export function takeIds(
  links: Link[],
  record: Fields,
  refuse: Refuse,
  onItems?: (link: Link, items: unknown[]) => void,
): Fields {
  let value = { ...record };
  for (const declared of links) {
    const { name, key, isMany, typeKey } = declared;
    const embedded = isContainer(record[name]) ? record[name] : undefined;
    const linkage = linkageIn(record, name);
    const given = embedded ?? [record[key], record[name], linkage].find((each) => each !== undefined);
    if (given === undefined) continue;
    const type = typeKey && (record[typeKey] ?? own(given, 'type'));
    const link = linkForType(declared, type);
    noteType(declared, type);
    // Ids repeat among types, so a link to a team must not be taken for a link to a user.
    const isOwnType = (item: unknown): boolean =>
      given !== linkage ||
      Boolean(typeKey) ||
      own(item, 'type') === undefined ||
      isTypeOf(link, own(item, 'type'));
    const items = itemsOf(link, given, refuse).filter(isOwnType);
    const ids = items.map((item) => idIn(link, item));
    // Deleting a key would make the object slow to read and to copy, for as long as it is stored.
    if (key !== name && name in value) value = pickBy(value, (each) => each !== name);
    value[key] = isMany ? ids : (ids[0] ?? (given === 0 ? given : null));
    if (typeKey && type) value[typeKey] = type;
    if (!link.isUnknown) onItems?.(link, items);
  }
  return value;
}

/** The side-loaded records of an entity, by id. They come beside a reply's main data, not nested in it. */
function sideLoaded({ reply, context, entity }: Answer, to: Entity): Map<string, Fields> {
  const given = entity.options.dialect?.included?.(reply, context);
  const rows = given
    ? (own(given, to.name) ?? own(given, camel(to.plural)))
    : findSideLoaded(reply.body, entity, to);
  const records = isArray(rows) ? fromWire(to, rows).filter(isObject) : [];
  return new Map(records.map((row) => [String(row[to.idField] ?? row.id), row]));
}

/** Collects the related records of one reply for a target. */
export function intake(host: Host, target: Target, trace?: Trace): ReturnType<Relations['intake']> {
  const lists: Loaded[] = [];
  const records: IncomingRecord[] = [];
  const source = { kind: 'row' } as const;
  const pools = new Map<Entity, Map<string, Fields>>();
  /** What was last taken for each key. Many rows may embed the very same record. */
  const taken = new Map<string, Fields>();
  // A chain of side-loaded records can be longer than the call stack is deep.
  const later: (() => unknown)[] = [];

  /** Takes one related record, if the reply has it. Gives its id, `null` if it is deleted, and else `undefined`. */
  function takeItem(
    link: Link,
    owner: Target,
    item: unknown,
    refuse: Refuse,
    answer?: Answer,
  ): Id | null | undefined {
    const { to } = link;
    const id = idIn(link, item) as Id;
    const isWhole = isObject(item) && !isPointer(item, to);
    if (answer && !pools.has(to)) pools.set(to, sideLoaded(answer, to));
    const row = isWhole ? item : pools.get(to)?.get(`${id}`);
    if (!row && trace) noteNamed(host, targetOf(link, owner, id), trace);
    if (!row) return undefined;
    const related = targetOf(link, owner, id);
    if (find(host.slice.records, related.key)?.deleted) return null;
    const former = taken.get(related.key);
    // Side-loaded records may point at each other, so each is taken only once.
    if (former && (!isWhole || equal(former, row))) return id;
    taken.set(related.key, row);
    const store = (): void => {
      const value = take(related, { [to.idField]: id, ...row }, refuse, answer);
      records.push(incomingRecord(related, { value }));
    };
    if (isWhole) store();
    else later.push(store);
    return id;
  }

  function take(home: Target, record: Fields, refuse: Refuse, answer?: Answer): Fields {
    const { entity } = home;
    if (!entity.relations) return record;
    // Only a child's key depends on its owner's id.
    const ownerFor = (link: Link): Target =>
      link.isChild && !entity.options.singleton
        ? recordOf(home, (record[entity.idField] as Id) ?? home.id)
        : home;
    if (trace)
      for (const link of linksOf(entity))
        if (link.isChild) noteNamed(host, targetOf(link, ownerFor(link)), trace);
    return takeIds(linksOf(entity), record, refuse, (link, items) => {
      const owner = ownerFor(link);
      const ids = items.map((item) => takeItem(link, owner, item, refuse, answer));
      if (!link.isChild || !link.isMany || ids.includes(undefined)) return;
      const paging = { ...NO_PAGES, ids: ids.filter((id) => id != null) };
      lists.push({ key: targetOf(link, owner).key, source, records: [], paging });
    });
  }

  const found = (): Loaded[] => [{ key: '', source, records: records.splice(0) }, ...lists.splice(0)];

  return {
    take(record, refuse, answer) {
      const value = take(target, record, refuse, answer);
      while (later.length) later.pop()?.();
      return value;
    },
    found,
    storeAfter: (result, signal) => storeRelated(host, result, signal, found),
  };
}
