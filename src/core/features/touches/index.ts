// The `touches` option: after a write, invalidates the records that it names, such as a parent that counts its
// children.
import type { Feature } from '../../engine/hooks';
import { loadsOf } from '../../engine/load-queues';
import { dependentsOf, readersByKey } from '../../engine/readers';
import { relationsOf } from '../../engine/relations';
import { type Id, idOfKey } from '../../entities/keys';
import { type Target, targetAt } from '../../entities/target';
import { invalidateKeys } from '../../loads/invalidate';
import { readBack } from '../../loads/reloads';
import type { StoredRecord } from '../../slice/slice';

function touchedBy(target: Target, name: string, record: Partial<StoredRecord> = {}): Target[] {
  const parent = target.entity.parents.find((each) => each.name === name);
  if (!parent) return relationsOf(target)?.related(target, record.value, name) ?? [];
  const { parentField } = target.entity.options;
  const isNamed = target.parent && (!record.parent || record.parent === target.parent.key);
  if (isNamed) return target.parent?.entity === parent ? [target.parent] : [];
  const id = record.parent ? idOfKey(record.parent) : (record.value?.[parentField ?? ''] as Id | undefined);
  return id == null ? [] : [targetAt(parent, 'record', { id }, undefined, target.scope)];
}

/**
 * Invalidates the records that the written record touched before the write or touches now, and reloads those on screen.
 */
export const touches: Feature = (engine) => ({
  afterWrite({ target, send, cause, before, after }) {
    const readers = readersByKey(engine);
    const touched = target.entity.options.touches?.flatMap((name) =>
      [before, after].flatMap((record) => touchedBy(target, name, record)),
    );
    for (const each of new Map(touched?.map((one) => [one.key, one])).values()) {
      const { key, collection } = each;
      void invalidateKeys(engine, [key], cause);
      const isShown = readers.has(key) || readers.has(collection) || dependentsOf(engine).has(key);
      if (isShown && !loadsOf(engine).has(key)) void readBack(engine, each, cause, send);
    }
  },
});
