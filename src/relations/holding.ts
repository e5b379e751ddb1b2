// Keeps related records from being collected, for as long as a record or a draft that stays points at them.
import { type Id, parseKey, recordKey, scopeOfKey } from '../core/entities/keys';
import { type Target, targetAt } from '../core/entities/target';
import type { Host } from '../core/host';
import { applyEdits } from '../core/merging/edits';
import { shownIds } from '../core/slice/rows';
import { confirmedValue, editsOf, queueOf } from '../core/slice/selectors';
import { type Slice, TABLES } from '../core/slice/slice';
import { type Keyed, scan } from '../core/slice/table';
import { idsIn, linksIn, targetOf } from './links';
import { follow } from './showing';

/** The keys that the record or the draft at a key points at. */
export function pointedAt(host: Host, slice: Slice, key: string): string[] {
  const { entity: name, kind, collection } = parseKey(key);
  const entity = host.entities.get(name);
  if (kind === 'list')
    return shownIds(slice, key, collection)?.map((id: Id) => recordKey(collection, id)) ?? [];
  if (!entity?.relations) return [];
  const owner: Target = { ...targetAt(entity, 'record', { id: 0 }, undefined, scopeOfKey(key)), key };
  const value = confirmedValue(slice, key) ?? {};
  const edits = [editsOf(slice, key), ...queueOf(slice, key).map((write) => write.edits)];
  // An edit may change only the id, or only the type.
  const versions = [value, ...edits.map((each) => applyEdits(value, each))];
  return versions.flatMap((version) =>
    linksIn(entity, version).flatMap((link) => [
      ...(link.isChild ? [targetOf(link, owner).key] : []),
      ...idsIn(link, version).map((id) => follow({ host, slice }, link, owner, id).key),
    ]),
  );
}

/**
 * Removes from `garbage` every key that the remaining data points at, directly or indirectly, and returns those keys.
 * Each later collection checks them again.
 */
export function hold(host: Host, garbage: Set<string>): string[] {
  const held: string[] = [];
  const staying = TABLES.flatMap((name) => scan<Keyed>(host.slice[name]).map(({ key }) => key)).filter(
    (key) => !garbage.has(key),
  );
  for (const key of staying) {
    for (const related of pointedAt(host, host.slice, key)) {
      if (!garbage.delete(related)) continue;
      held.push(related);
      staying.push(related);
    }
  }

  return held;
}
