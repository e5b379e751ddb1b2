// What goes out whole, or under a lock, rests on a single load. A list's row may lack part of it, or be newer in part.
import { shapeOf, within } from '../edits/shape';
import type { Engine } from '../engine/engine';
import { throwRefusal } from '../entities/failure';
import { queryOf } from '../entities/keys';
import { lockOf } from '../entities/locks';
import { sendsRecord } from '../entities/registry';
import { type Target, withoutQuery } from '../entities/target';
import { load } from '../loads/loads';
import { type Fields, own } from '../paths/json';
import type { RecordLoad } from '../store/slice';
import { find } from '../store/table';
import type { Turn } from './queue';

/** Rows and pushes may keep overtaking the load. The last reply is then as good as any. */
const MAX_LOADS = 3;

/** The loads that have brought a record with a target's query, also by an alias. */
function loadsOf({ slice }: Engine, { key, view }: Target): RecordLoad[] {
  const loads = Object.entries(find(slice.records, key)?.loads ?? {});
  return loads.flatMap(([other, load]) => (queryOf(other) === view && load.shape ? load : []));
}

/** The loads that a write of some fields has to rest on. A query may add fields to the plain load's, or leave some out. */
function basesOf({ engine, target }: Turn, fields: readonly string[]): Target[] {
  const { entity, view } = target;
  if (!view) return [target];
  const isBrought = (name: string): boolean => loadsOf(engine, target).some(({ shape }) => own(shape, name));
  const needsPlain = sendsRecord(entity) || lockOf(entity).usesEtag || !fields.every(isBrought);
  return [...(needsPlain ? [withoutQuery(target)] : []), ...(fields.some(isBrought) ? [target] : [])];
}

/**
 * Loads the record, unless a write of `fields` rests on a single load already. If a load `isRequired` it is made anyway,
 * and if not, the server need not have one.
 */
export async function loadBasis(turn: Turn, fields: readonly string[], isRequired: boolean): Promise<void> {
  const { engine, send } = turn;
  const isOutdated = (base: Target): boolean => loadsOf(engine, base).every(({ isOvertaken }) => isOvertaken);
  for (let count = 0; count < MAX_LOADS; count++) {
    const bases = basesOf(turn, fields);
    const base = bases.find(isOutdated) ?? (isRequired && count === 0 ? bases[0] : undefined);
    if (!base) return;
    const refusal = await load(engine, base, 'before-write', { isAwaited: true, isQuiet: !isRequired, send });
    if (!refusal) continue;
    const { status } = refusal.failure;
    if (isRequired || (status !== 404 && status !== 405)) throwRefusal(refusal);
    return;
  }
}

/** The stored record, without what only lists and other queries have brought. Of `edited` fields, it lacks none. */
export function basisOf({ engine, target }: Turn, edited: readonly string[]): Fields {
  const { value = {}, told } = find(engine.slice.records, target.key) ?? {};
  const shapesOf = (each: Target): unknown[] => loadsOf(engine, each).map(({ shape }) => shape);
  const [plain, ownShapes] = [shapesOf(withoutQuery(target)), shapesOf(target)];
  if (!plain.length && !ownShapes.length) return value;
  const loaded = within(value, shapeOf(plain, ownShapes, told));
  const fields = edited.filter((name) => Object.hasOwn(value, name));
  return {
    ...(plain.length ? within(value, shapeOf(plain, told)) : loaded),
    ...Object.fromEntries(fields.map((name) => [name, own(loaded, name) ?? value[name]])),
  };
}

/** The read-back of the write before, if that is still under way and `isNeeded`, as it is under a lock. */
export function pendingReadBack(
  { engine, target }: Turn,
  isNeeded = Boolean(target.entity.options.lock),
): Promise<unknown> | undefined {
  const loads = isNeeded ? engine.session.loads.get(target.key) : undefined;
  return loads?.findLast(({ isQuiet }) => isQuiet)?.done;
}
