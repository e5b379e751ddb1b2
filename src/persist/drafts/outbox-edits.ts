// The edits that are in a draft, and that the outbox has on disk too. Storing them with the draft would bring them back
// after the outbox has sent them.
import { type Host, perHost } from '../../core/host';
import { type Edit, hasSameEdit } from '../../core/merging/edits';

/** For each draft's key, the lists of edits that the outbox has. */
export const outboxEdits = /* @__PURE__ */ perHost(
  'outbox edits',
  () => new Map<string, Set<readonly Edit[]>>(),
);

/** Some edits of a draft, without those that the outbox has. */
export function withoutOutboxEdits(host: Host, key: string, edits: readonly Edit[]): readonly Edit[] {
  const inOutbox = [...(outboxEdits(host).get(key) ?? [])].flat();
  return inOutbox.length ? edits.filter((edit) => !hasSameEdit(inOutbox, edit)) : edits;
}
