// What both ways to send files share: lost files, progress and cancelling.
import { type CodedErrors, fail } from '../core/entities/failure';
import type { Target } from '../core/entities/target';
import { hasKeys } from '../core/helpers/objects';
import type { FileSupport, Host, Save, Sender } from '../core/host';
import type { SaveReply } from '../core/http/writes';
import type { Fields } from '../core/json/json';
import { FILE, marksIn } from '../core/json/marks';
import { draftValue, queueOf } from '../core/slice/selectors';
import { type Transfer, hold, reveal, vaultOf } from './vault';

/** A write's transfer, made on first use. So a write that is still queued can be cancelled too. */
export function transferOf({ host, stamp }: Pick<Sender, 'host' | 'stamp'>): Transfer {
  const { transfers } = vaultOf(host);
  const transfer = transfers.get(stamp) ?? { controller: new AbortController() };
  transfers.set(stamp, transfer);
  return transfer;
}

/** Ends a transfer with an error. */
export function abort(transfer: Transfer, error: Error): void {
  transfer.error ??= error;
  transfer.controller.abort();
}

const lostIn = (host: Host, value: unknown): CodedErrors =>
  Object.fromEntries(
    marksIn(FILE, value)
      .filter(([, mark]) => !vaultOf(host).files.has(mark))
      .map(([path]) => [path.join('.'), { message: 'Choose this file again.', code: 'fileLost' }]),
  );

function cancel(host: Host, target: Target): void {
  for (const { stamp } of queueOf(host.slice, target.key))
    abort(
      transferOf({ host, stamp }),
      fail('invalid', 'The upload was cancelled.', { code: 'uploadCancelled' }),
    );
}

/** Builds an entity's file support around `send`, which is used only for saves that have files. */
export const withSupport = (
  send: (sender: Sender, fields: Fields, save: Save) => Promise<SaveReply>,
): FileSupport => ({
  hold,
  reveal,
  cancel,
  problems: (host, target) => lostIn(host, draftValue(host.slice, target)),
  progress: (host, target) =>
    vaultOf(host).transfers.get(queueOf(host.slice, target.key)[0]?.stamp ?? 0)?.progress,
  send(host, write, fields, save) {
    const { target, stamp, connection } = write;
    const sender: Sender = {
      host,
      stamp,
      connection,
      get target() {
        return write.target;
      },
    };
    const lost = lostIn(host, fields);
    if (hasKeys(lost)) throw fail('invalid', '', {}, lost);
    return marksIn(FILE, fields).length ? send(sender, fields, save) : save(target, fields, connection);
  },
});
