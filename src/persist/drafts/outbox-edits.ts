// The edits that are in a draft, and that the outbox has on disk too. Storing them with the draft would bring them back
// after the outbox has sent them.
import type { Engine } from '../../core/engine/engine';
import { equal } from '../../core/json/json';
import { overlapping } from '../../core/json/overlapping';
import type { Edit } from '../../core/merging/edits';

const byEngine = /* @__PURE__ */ new WeakMap<Engine, Map<string, Set<readonly Edit[]>>>();

/** For each draft's key, the lists of edits that the outbox has. */
export function outboxEdits(engine: Engine): Map<string, Set<readonly Edit[]>> {
  const inOutbox = byEngine.get(engine) ?? new Map<string, Set<readonly Edit[]>>();
  byEngine.set(engine, inOutbox);
  return inOutbox;
}

/** Whether one of `edits` sets the same path to the same value. */
export const hasSameEdit = (edits: readonly Edit[], { path, value }: Edit): boolean =>
  overlapping(edits, path).some((other) => equal(other.path, path) && equal(other.value, value));

/** Some edits of a draft, without those that the outbox has. */
export function withoutOutboxEdits(engine: Engine, key: string, edits: readonly Edit[]): readonly Edit[] {
  const inOutbox = [...(outboxEdits(engine).get(key) ?? [])].flat();
  return inOutbox.length ? edits.filter((edit) => !hasSameEdit(inOutbox, edit)) : edits;
}
