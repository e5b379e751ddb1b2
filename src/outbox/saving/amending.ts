// A save from the editor of a row whose create was refused. There is no record to update, so it amends the create.
import { fail } from '../../core/entities/failure';
import { pickBy } from '../../core/helpers/objects';
import { type Commit, knownRealIds, outgoingFields } from '../../core/host';
import { touches } from '../../core/json/overlapping';
import { type Edit, applyEdits } from '../../core/merging/edits';
import { withRealIds } from '../../core/slice/temporary-ids';
import type { StoredWrite } from '../stored/format';
import { writesBeside } from '../stored/order';
import { keyFor } from './idempotency';
import { type NewWrite, asEdits, editsToSend } from './preparing';
import { storeWrite } from './storing';

/** Lets the create go out again with all that its row's draft has. Nothing if the save is of any other record. */
export function amendCreate<T>(newWrite: NewWrite<T>): Promise<Commit<T>> | undefined {
  const { outbox, turn } = newWrite;
  const showing = turn.kind === 'update' ? outbox.shown.inDraft(turn.target.key) : undefined;
  const create = showing?.writes[0];
  return create?.rowId && showing ? storeAmended(newWrite, create, showing.givenBack.edits) : undefined;
}

async function storeAmended<T>(
  newWrite: NewWrite<T>,
  create: StoredWrite,
  givenBack: readonly Edit[],
): Promise<Commit<T>> {
  const { outbox, turn } = newWrite;
  const { host, ledger, shown, user } = outbox;
  const edits = [...givenBack, ...editsToSend(newWrite)];
  const { typed, fields } = await outgoingFields(turn, () => applyEdits(create.record, edits));
  const sent = asEdits(withRealIds(fields, knownRealIds(host)));
  const amended: StoredWrite = {
    ...create,
    status: 'waiting',
    refusal: undefined,
    failures: undefined,
    version: user.storage.version,
    edits: asEdits(pickBy(typed, (name) => touches(edits, [name]))),
    sent,
    key: create.key && keyFor(outbox, turn.target.key, sent, create),
  };
  // A write that has joined the draft after this save took its edits stays behind the create.
  const settled = writesBeside(ledger, create).filter(
    ({ id }) => (shown.stamps.get(id) ?? Infinity) < turn.stamp,
  );
  const commit = await storeWrite(newWrite, { now: () => amended, fields }, settled, {});
  if (!commit) throw fail('network', 'The change has to wait, and could not be stored.');
  return commit;
}
