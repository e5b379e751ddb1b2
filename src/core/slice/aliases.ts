// Works out which record an entry's ids lead to, given the aliases and the real ids that are known.
import { type RealIds, type Target, place } from '../entities/target';
import type { Slice } from './slice';
import { find } from './table';

/** Resolves a target: temporary ids become the real ids, where these are known, and aliases are followed. */
export function relocate(given: Target, realIds: RealIds | undefined, aliases: Slice['aliases']): Target {
  const asked = given.asked ?? given;
  const parent = asked.parent && relocate(asked.parent, realIds, aliases);
  const id = asked.id === undefined ? undefined : (realIds?.get(asked.id) ?? asked.id);
  const target = parent === asked.parent && id === asked.id ? asked : place({ ...asked, id, parent });
  const found = id === undefined ? undefined : find(aliases, target.key);
  const real = found ? place({ ...target, id: found.id, alias: found.isFormer ? undefined : id }) : target;
  if (real !== asked) real.asked = asked;
  return real;
}

/** Pins a target to the record or list that it refers to now, even if its aliases point elsewhere later. */
export const withoutAliases = (target: Target): Target =>
  target.asked
    ? place({ ...target, alias: undefined, parent: target.parent && withoutAliases(target.parent) })
    : target;

/** A target with the ids that go into its loads' URLs: an alias such as `me` in place of the record's own id. */
export const asLoaded = (target: Target): Target =>
  target.asked
    ? place({
        ...target,
        id: target.alias ?? target.id,
        alias: undefined,
        parent: target.parent && asLoaded(target.parent),
      })
    : target;
