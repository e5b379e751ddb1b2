// An entry keeps the ids that it was given, but temporary ids and aliases resolve later. This file finds the record
// that an entry's ids refer to now.
import type { Engine } from '../engine/engine';
import type { Target } from '../entities/target';
import { relocate } from '../slice/aliases';
import type { Slice } from '../slice/slice';
import { realIdsOf } from './temporary';

/** An entry's target, resolved with the engine's current real ids and aliases. */
export function currentTarget(engine: Engine, target: Target, { aliases }: Slice = engine.slice): Target {
  if (!aliases.length && !target.temporary && !target.asked) return target;
  return relocate(target, realIdsOf(engine), aliases);
}
