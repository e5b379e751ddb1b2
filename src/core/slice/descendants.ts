// Finds everything that is deleted along with a record.
import { type Id, parseKey, prefixUnder, prefixesOf } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Target, keyBeside } from '../entities/target';
import { type Slice, type StoredRecord, TABLES } from './slice';
import { find, scan } from './table';

/** The keys of a record and of the records, lists and drafts under it. */
export function withDescendants(slice: Slice, target: Target): string[] {
  const keys = new Set<string>();
  const under = (prefix: string): StoredRecord[] =>
    TABLES.flatMap((name) => scan<StoredRecord>(slice[name], prefix));
  const add = (key: string): void => {
    keys.add(key);
    for (const item of under(prefixUnder(key))) keys.add(item.key);
  };
  // A flat entity's keys do not start with the parent's key, so each of its items has to be checked.
  const visit = (parent: Entity): void => {
    for (const child of parent.children) {
      const field = (parent.flat || !parent.parents.length) && child.options.parentField;
      for (const item of child.flat ? prefixesOf(child.name).flatMap(under) : []) {
        const id = field ? (item.value?.[field] as Id | undefined) : undefined;
        const named =
          id == null ? (item.parent ?? parseKey(item.key).parent) : keyBeside(item.key, parent, id);
        if (named && keys.has(find(slice.aliases, named)?.to ?? named)) add(item.key);
      }
      visit(child);
    }
  };
  add(target.key);
  visit(target.entity);
  return [...keys];
}

/**
 * Whether a target or one of its ancestors is known to be deleted. A parent that the record has left does not count.
 */
export function isGone(slice: Slice, { key, parent }: Target): boolean {
  const record = find(slice.records, key);
  if (record?.deleted) return true;
  if (!parent || record?.parent === null) return false;
  const present = record?.parent ?? parent.key;
  const hasLeft = present !== parent.key && parseKey(present).entity === parent.entity.name;
  return !hasLeft && isGone(slice, parent);
}

/** Whether a target is a deleted record that may come back, since its parent is still there. */
export const isRevivable = (slice: Slice, { key, parent, temporary }: Target): boolean =>
  find(slice.records, key)?.deleted === true && !temporary && !(parent && isGone(slice, parent));
