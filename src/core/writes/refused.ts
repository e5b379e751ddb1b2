// Updates the store when the server's refusal of a write shows that the stored data is out of date.
import type { Turn } from '../engine/types/write';
import { type Refusal, refusalOf, throwRefusal } from '../entities/failure';
import { withoutQuery } from '../entities/target';
import { inDevelopment } from '../helpers/development';
import { load } from '../loads/loads';
import { suggestUpdateMethod } from './advice';
import { refetchItsLists } from './confirm';
import { causeOf } from './turn';

const withWeakTag = (refusal: Refusal, etag: string): Refusal => ({
  ...refusal,
  code: 'http',
  summary:
    `${refusal.summary} The ETag ${etag} is weak, and If-Match never matches a weak one. ` +
    'Compression often weakens it: turn that off, or lock by a version field.',
});

/**
 * Awaits a write's request. Under a lock, a 409 or 412 reloads the record, so that `conflicts` is filled when the
 * failure shows. A 404 or 410 may mean that the record is gone, so its lists are reloaded.
 */
export async function learnFromRefusal<T>(
  turn: Turn,
  request: Promise<T>,
  etag: string | undefined,
): Promise<T> {
  try {
    return await request;
  } catch (error) {
    const { engine, target, connection } = turn;
    const refusal = refusalOf(error);
    const { status } = refusal.failure;
    if (connection.signal.aborted) throw error;
    inDevelopment(() => process.env.NODE_ENV !== 'production' && suggestUpdateMethod(turn, refusal.failure));
    if (status === 404 || status === 410) refetchItsLists(turn);
    if (target.entity.options.lock && (status === 409 || status === 412))
      await load(engine, withoutQuery(target), causeOf(turn, 'read-back'), {
        again: true,
        isAwaited: true,
        send: connection.send,
      });
    return throwRefusal(status === 412 && etag?.startsWith('W/') ? withWeakTag(refusal, etag) : refusal);
  }
}
