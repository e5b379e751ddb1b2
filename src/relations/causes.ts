// Remembers which reply has named a related record, so that the record's load can say what has led to it. Nothing is
// kept unless the devtools are tracing that reply.
import type { Target } from '../core/entities/target';
import { type Host, type Includer, allowCollection, newStamp, perUser } from '../core/host';
import type { Cause, Trace } from '../core/http/connection';

/** A reply that has named a record, with a stamp from when it was read. */
interface Naming {
  by: Trace;
  stamp: number;
}

const namingsOf = perUser('namings', (onCollect) => {
  const byKey = new Map<string, Naming>();
  onCollect((key) => byKey.delete(key));
  return { byKey, startedAt: new WeakMap<Includer, number>() };
});

/** Notes that a reply has named a record or a list. */
export function noteNamed(host: Host, { key }: Target, by: Trace): void {
  namingsOf(host).byKey.set(key, { by, stamp: newStamp(host) });
  allowCollection(host, key);
}

/** Notes when an entry has first asked for related records. */
export function noteIncluder(host: Host, includer: Includer): void {
  const { startedAt } = namingsOf(host);
  if (!startedAt.has(includer)) startedAt.set(includer, newStamp(host));
}

/** Why an entry loads a related record. If the reply came before the entry, it is the entry that has led to the load. */
export function causeOfInclude(host: Host, includer: Includer, { key }: Target): Cause {
  const { byKey, startedAt } = namingsOf(host);
  const { by, stamp = 0 } = byKey.get(key) ?? {};
  return { reason: 'include', by: stamp > (startedAt.get(includer) ?? 0) ? by : undefined };
}
