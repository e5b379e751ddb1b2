// An entry keeps the target that it asked for. This file says which record that means by now.
import type { Engine } from '../engine/engine';
import { type RealIds, type Target, place } from '../entities/target';
import type { Slice } from '../store/slice';
import { find } from '../store/table';
import { realIdsOf } from './temporary';

/** The same target, with the real ids of any optimistic rows that have got one since, and past any aliases. */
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

/** What an entry's target means by now: with the ids that optimistic rows have got, and past aliases. */
export function currentTarget(engine: Engine, target: Target, { aliases }: Slice = engine.slice): Target {
  if (!aliases.length && !target.temporary && !target.asked) return target;
  return relocate(target, realIdsOf(engine), aliases);
}

/** The very record or list that a target means now, wherever its aliases may lead later. */
export const withoutAliases = (target: Target): Target =>
  target.asked
    ? place({ ...target, alias: undefined, parent: target.parent && withoutAliases(target.parent) })
    : target;

/** A target with the ids that its loads ask by. */
export const asLoaded = (target: Target): Target =>
  target.asked
    ? place({
        ...target,
        id: target.alias ?? target.id,
        alias: undefined,
        parent: target.parent && asLoaded(target.parent),
      })
    : target;
