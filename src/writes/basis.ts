// What goes out whole, or under a lock, rests on a single load. A list's row may lack part of it, or be newer in part.
import { throwRefusal } from '../entities/failure';
import { load } from '../loads/loads';
import type { Fields } from '../paths/json';
import { shapeOf, within } from '../paths/shape';
import { loadableOf } from '../store/selectors';
import { find } from '../store/table';
import type { Turn } from './queue';

/** Rows and pushes may keep overtaking the load. The last reply is then as good as any. */
const MAX_LOADS = 3;

function restsOnLoad({ engine, target }: Turn): boolean {
  const { shape, isOvertaken } = loadableOf(engine.slice, target) ?? {};
  return shape !== undefined && !isOvertaken;
}

/** Loads the record, unless it rests on a single load. If that is not `isRequired`, the server need not have one. */
export async function loadBasis(turn: Turn, isRequired: boolean): Promise<void> {
  const { engine, target, send } = turn;
  for (let count = 0; count < MAX_LOADS; count++) {
    if (restsOnLoad(turn) && (count > 0 || !isRequired)) return;
    const refusal = await load(engine, target, { isAwaited: true, isQuiet: !isRequired, send });
    if (!refusal) continue;
    const { status } = refusal.failure;
    if (isRequired || (status !== 404 && status !== 405)) throwRefusal(refusal);
    return;
  }
}

/** The stored record, without what only lists and other queries have brought. */
export function basisOf({ engine, target }: Turn): Fields {
  const { value = {}, told } = find(engine.slice.records, target.key) ?? {};
  const shape = loadableOf(engine.slice, target)?.shape;
  return shape ? within(value, shapeOf(shape, told)) : value;
}
