// How a write leaves the outbox, or is tried again at the user's wish.
import type { Id } from '../../core/entities/keys';
import type { RealIds } from '../../core/entities/target';
import { equal } from '../../core/json/json';
import { getIn } from '../../core/json/path';
import { withRealIds } from '../../core/slice/temporary-ids';
import type { KeptTarget } from '../../persist/storage/targets';
import type { Done, Outbox } from '../outbox';
import { newKey } from '../sending/claims';
import { afterEarlier, typedOver } from './comparing';
import type { KeptWrite } from './format';
import type { Pen } from './ledger';
import { opened, writesBeside } from './order';

/** A write with real ids in place of the temporary ids that it refers to. */
export function resolved(kept: KeptWrite, realIds: RealIds): KeptWrite {
  const { rowId, ...rest } = kept;
  return rowId ? { ...withRealIds(rest, realIds), rowId } : withRealIds(kept, realIds);
}

/** A target in which one record has another id, as after a new slug. */
function renamed(target: KeptTarget, from: KeptTarget, id: Id): KeptTarget {
  const isSame = target.entity === from.entity && `${target.id}` === `${from.id}`;
  if (isSame && `${target.parent?.id}` === `${from.parent?.id}`) return { ...target, id };
  return target.parent ? { ...target, parent: renamed(target.parent, from, id) } : target;
}

/** Removes a write that is done, and brings the writes behind it up to date. `also` are removed with it. */
export function endWrite(
  box: Outbox,
  pen: Pen,
  kept: KeptWrite,
  done: Done,
  also: readonly KeptWrite[] = [],
): void {
  const { engine, ledger } = box;
  const { realId } = done;
  const { rowId, target } = kept;
  const { recordKey: key } = opened(engine, kept);
  const ended = new Set([kept, ...also].map(({ id }) => id));
  const isRenamed = kept.kind === 'update' && realId !== undefined && `${realId}` !== `${target.id}`;
  for (const id of ended) pen.remove(id);
  if (rowId && realId !== undefined) pen.setRealId(rowId, target.entity, realId);
  // A new slug may be anywhere among the parents of any write.
  const affected = isRenamed
    ? ledger.writes.values()
    : new Set([...writesBeside(engine, ledger, kept), ...ledger.byNeed.of(rowId)]);
  for (const other of affected) {
    if (ended.has(other.id)) continue;
    const { recordKey: otherKey, needs } = opened(engine, other);
    let next = otherKey === key ? afterEarlier(other, kept, done) : other;
    if (rowId && realId !== undefined && needs.includes(rowId))
      next = resolved(next, new Map([[rowId, realId]]));
    if (isRenamed) next = { ...next, target: renamed(next.target, target, realId) };
    if (next !== other) pen.put(next);
  }
}

/** Changes one write, unless it has gone or is being sent. */
async function changeIdle(
  box: Outbox,
  id: string,
  change: (pen: Pen, kept: KeptWrite) => void,
): Promise<void> {
  if (!box.isCurrent()) return;
  await box.ledger.change((pen) => {
    const kept = box.ledger.writes.get(id);
    if (kept && !kept.claim) change(pen, kept);
  });
}

/** Lets a write go out again as it is. `shown` is the write as the user has seen it. */
export async function retryWrite(box: Outbox, shown: KeptWrite): Promise<void> {
  await changeIdle(box, shown.id, (pen, kept) => {
    const { status, record, edits, key, sentAt } = kept;
    // The user has not decided about a conflict or a doubt that has come up since.
    if (status !== shown.status || !equal(record, shown.record)) return;
    pen.put({
      ...kept,
      status: 'waiting',
      version: box.keeping.place.space.version,
      // The user has been shown the other change now, but not any change after it.
      edits: status === 'conflict' ? edits.map((edit) => typedOver(edit, getIn(record, edit.path))) : edits,
      // A server remembers its refusal under the old key.
      key: key && sentAt === undefined ? newKey() : key,
      ...(status !== 'waiting' && { mayResend: true, failures: undefined, refusal: undefined }),
      notBefore: undefined,
    });
  });
  box.network.resume();
}

/** Drops a write. A create takes the later writes of its row along. */
export const cancelWrite = (box: Outbox, id: string): Promise<void> =>
  changeIdle(box, id, (pen, kept) => {
    const { engine, ledger } = box;
    for (const each of kept.rowId ? writesBeside(engine, ledger, kept) : [kept]) pen.remove(each.id);
  });
