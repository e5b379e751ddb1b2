// What both ways to send files share: lost files, progress and cancelling.
import type { Engine } from '../core/engine/engine';
import type { FileSupport, Holder, Sender } from '../core/engine/uploads';
import { type CodedErrors, fail } from '../core/entities/failure';
import { hasKeys } from '../core/helpers/objects';
import { FILE, marksIn } from '../core/json/marks';
import { draftValue, queueOf } from '../core/slice/selectors';
import { type Transfer, hold, reveal, vaultOf } from './vault';

/** A write's transfer, made on first use. So a write that is still queued can be cancelled too. */
export function transferOf({ engine, stamp }: Pick<Sender, 'engine' | 'stamp'>): Transfer {
  const { transfers } = vaultOf(engine);
  const transfer = transfers.get(stamp) ?? { controller: new AbortController() };
  transfers.set(stamp, transfer);
  return transfer;
}

/** Ends a transfer with an error. */
export function abort(transfer: Transfer, error: Error): void {
  transfer.error ??= error;
  transfer.controller.abort();
}

const lostIn = (engine: Engine, value: unknown): CodedErrors =>
  Object.fromEntries(
    marksIn(FILE, value)
      .filter(([, mark]) => !vaultOf(engine).files.has(mark))
      .map(([path]) => [path.join('.'), { message: 'Choose this file again.', code: 'fileLost' }]),
  );

function cancel({ engine, target }: Holder): void {
  for (const { stamp } of queueOf(engine.slice, target.key))
    abort(
      transferOf({ engine, stamp }),
      fail('invalid', 'The upload was cancelled.', { code: 'uploadCancelled' }),
    );
}

/** Builds an entity's file support around `send`, which is used only for saves that have files. */
export const withSupport = (send: FileSupport['send']): FileSupport => ({
  hold,
  reveal,
  cancel,
  problems: ({ engine, target }) => lostIn(engine, draftValue(engine.slice, target)),
  progress: ({ engine, target }) =>
    vaultOf(engine).transfers.get(queueOf(engine.slice, target.key)[0]?.stamp ?? 0)?.progress,
  send(sender, fields, save) {
    const { engine, target, connection } = sender;
    const lost = lostIn(engine, fields);
    if (hasKeys(lost)) throw fail('invalid', '', {}, lost);
    return marksIn(FILE, fields).length ? send(sender, fields, save) : save(target, fields, connection);
  },
});
