// What a plugin may know of the state beside the slice. Nothing here changes anything.
import { callers } from '../engine/callers';
import { partsByKey } from '../engine/forms';
import { loadsOf } from '../engine/load-queues';
import { restoredKeys } from '../engine/origins';
import { readersByKey } from '../engine/readers';
import { relationsOf } from '../engine/relations';
import type { FormPart } from '../engine/types/form-part';
import type { Host } from '../engine/types/host';
import type { Reader } from '../engine/types/reader';
import { parseKey } from '../entities/keys';
import type { RealIds, Target } from '../entities/target';
import { allIn } from '../helpers/sets';
import { currentTarget } from '../ids/current';
import { realIdsOf } from '../ids/temporary';
import { secretsOf } from '../secrets/holding';
import type { Slice } from '../slice/slice';
import { engineBehind } from './host';

/** A mounted entry. */
export type MountedEntry = Readonly<Pick<Reader, 'target' | 'entry' | 'send' | 'owner'>>;

/** The mounted entries: all of them, or those that read a key. An entry under an optimistic row reads that row too. */
export function entriesOf(host: Host, key?: string): MountedEntry[] {
  const readers = readersByKey(engineBehind(host));
  return [...(key === undefined ? allIn(readers) : (readers.get(key) ?? []))];
}

/** Whether a load is running or waiting: of a key, or of any. */
export function isLoading(host: Host, key?: string): boolean {
  const loads = loadsOf(engineBehind(host));
  return key === undefined ? loads.size > 0 : loads.has(key);
}

/** Whether a key's data comes from storage, and no load has confirmed it since. */
export const isFromStorage = (host: Host, key: string): boolean => restoredKeys(engineBehind(host)).has(key);

/** The real id of each optimistic row that the server has created. */
export const knownRealIds = (host: Host): RealIds => realIdsOf(engineBehind(host));

/** The target that an entry's ids lead to by now, through real ids and aliases. */
export const resolveTarget = (host: Host, target: Target, slice?: Slice): Target =>
  currentTarget(engineBehind(host), target, slice);

/** The keys that the record or the draft at a key points at through its relations. */
export function relatedKeys(host: Host, key: string, slice = host.slice): string[] {
  const entity = host.entities.get(parseKey(key).entity);
  return (entity && relationsOf({ entity })?.pointedAt(host, slice, key)) ?? [];
}

/** What is known of the page's inputs and components, and is in no slice. */
interface Inputs {
  /** The mounted parts of all forms, by their draft's key. */
  parts: ReadonlyMap<string, ReadonlySet<Readonly<FormPart>>>;
  /** The secrets that have been typed, and not saved yet. */
  secrets: Iterable<unknown>;
  /** In development, the stack of an entry's first render. */
  stackOf: (entry: MountedEntry) => string | undefined;
}

/** The inputs and components of the page, for the devtools. */
export const inputsOf = (host: Host): Inputs => ({
  parts: partsByKey(engineBehind(host)),
  secrets: secretsOf(engineBehind(host)).values(),
  stackOf: ({ owner }) => callers.get(owner)?.stack,
});
