// An entry keeps the ids that it was given, but temporary ids and aliases resolve later. This file finds the record
// that an entry's ids refer to now.
import type { Engine } from '../engine/engine';
import { type RealIds, type Target, place } from '../entities/target';
import type { Slice } from '../slice/slice';
import { find } from '../slice/table';
import { realIdsOf } from './temporary';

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

/** An entry's target, resolved with the engine's current real ids and aliases. */
export function currentTarget(engine: Engine, target: Target, { aliases }: Slice = engine.slice): Target {
  if (!aliases.length && !target.temporary && !target.asked) return target;
  return relocate(target, realIdsOf(engine), aliases);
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
