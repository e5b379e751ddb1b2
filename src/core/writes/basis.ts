// Makes sure that a record has been loaded by itself before a write that sends whole objects or uses a lock. A list's
// row is not enough: it may lack some fields, or be newer than the stored record in only some of them.
import type { Engine } from '../engine/engine';
import { loadsOf } from '../engine/load-queues';
import type { Turn } from '../engine/types/write';
import { throwRefusal } from '../entities/failure';
import { queryOf } from '../entities/keys';
import { lockOf } from '../entities/locks';
import { sendsRecord } from '../entities/registry';
import { type Target, withoutQuery } from '../entities/target';
import { type Fields, own } from '../json/json';
import { load } from '../loads/loads';
import { shapeOf, within } from '../merging/shape';
import type { RecordLoad } from '../slice/slice';
import { find } from '../slice/table';

/** Lists and pushes may keep changing the record while it loads. After this many loads, the last reply has to do. */
const MAX_LOADS = 3;

/** The record's completed single loads that used the target's query, including loads by an alias. */
function storedLoads({ slice }: Engine, { key, view }: Target): RecordLoad[] {
  const loads = Object.entries(find(slice.records, key)?.loads ?? {});
  return loads.flatMap(([other, load]) => (queryOf(other) === view && load.shape ? load : []));
}

/**
 * The targets to load before writing `fields`: the record without a query, with the entry's query, or both. A query may
 * add fields or leave some out.
 */
function basesOf({ engine, target }: Turn, fields: readonly string[]): Target[] {
  const { entity, view } = target;
  if (!view) return [target];
  const isBrought = (name: string): boolean =>
    storedLoads(engine, target).some(({ shape }) => own(shape, name));
  const needsPlain = sendsRecord(entity) || lockOf(entity).usesEtag || !fields.every(isBrought);
  return [...(needsPlain ? [withoutQuery(target)] : []), ...(fields.some(isBrought) ? [target] : [])];
}

/**
 * Loads the record before a write of `fields`, unless an up-to-date single load is stored. With `isRequired` it always
 * loads. Without it, a 404 or 405 is tolerated, since the server may have no endpoint for a single record.
 */
export async function loadBasis(turn: Turn, fields: readonly string[], isRequired: boolean): Promise<void> {
  const { engine, send } = turn;
  const isOutdated = (base: Target): boolean =>
    storedLoads(engine, base).every(({ isOvertaken }) => isOvertaken);
  for (let count = 0; count < MAX_LOADS; count++) {
    const bases = basesOf(turn, fields);
    const base = bases.find(isOutdated) ?? (isRequired && count === 0 ? bases[0] : undefined);
    if (!base) return;
    const refusal = await load(
      engine,
      base,
      { reason: 'before-write' },
      { isAwaited: true, isQuiet: !isRequired, send },
    );
    if (!refusal) continue;
    const { status } = refusal.failure;
    if (isRequired || (status !== 404 && status !== 405)) throwRefusal(refusal);
    return;
  }
}

/**
 * The record that a write starts from: the stored one, without the fields that only lists and other queries have
 * returned. The `edited` fields are always kept.
 */
export function basisOf({ engine, target }: Turn, edited: readonly string[]): Fields {
  const { value = {}, told } = find(engine.slice.records, target.key) ?? {};
  const shapesOf = (each: Target): unknown[] => storedLoads(engine, each).map(({ shape }) => shape);
  const [plain, ownShapes] = [shapesOf(withoutQuery(target)), shapesOf(target)];
  if (!plain.length && !ownShapes.length) return value;
  const loaded = within(value, shapeOf(plain, ownShapes, told));
  const fields = edited.filter((name) => Object.hasOwn(value, name));
  return {
    ...(plain.length ? within(value, shapeOf(plain, told)) : loaded),
    ...Object.fromEntries(fields.map((name) => [name, own(loaded, name) ?? value[name]])),
  };
}

/** The previous write's read-back, if it is still running and `isNeeded`. By default it is needed only under a lock. */
export function pendingReadBack(
  { engine, target }: Turn,
  isNeeded = Boolean(target.entity.options.lock),
): Promise<unknown> | undefined {
  const loads = isNeeded ? loadsOf(engine).get(target.key) : undefined;
  return loads?.findLast(({ isQuiet }) => isQuiet)?.done;
}
