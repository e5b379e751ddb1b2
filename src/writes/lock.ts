// What a write does where the server refuses to save over someone else's.
import { refusalOf } from '../entities/failure';
import { load } from '../loads/loads';
import type { Turn } from './queue';

/** Under a lock, a 409 or 412 reloads the record, so that `conflicts` is filled when the failure shows. */
export async function reloadOnConflict<T>(
  { engine, target, connection }: Turn,
  request: Promise<T>,
): Promise<T> {
  try {
    return await request;
  } catch (error) {
    const { status } = refusalOf(error).failure;
    if (target.entity.options.lock && (status === 409 || status === 412) && !connection.signal.aborted) {
      await load(engine, target, { again: true, isAwaited: true, send: connection.send });
    }
    throw error;
  }
}
