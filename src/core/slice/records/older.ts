// Data that may be older than what the store has: from a rendered page, from redux-persist, or from disk.
import { mapValues } from '../../helpers/objects';
import { equal } from '../../json/json';
import { merge } from '../../merging/shape';
import { type Loadable, type StoredRecord, type Tables, isFresh } from '../slice';
import { changeLoads } from './sources';

/** Items that may be older than the slice's. */
export type OlderData = { [Name in Exclude<keyof Tables, 'writes'>]?: readonly Tables[Name][] };

/** An older load in place of one that has brought nothing. Only data that is still fresh ends that load's failure. */
export const loadUnder = <T extends Loadable>(older: T, live: Loadable | undefined): T =>
  isFresh(older) ? older : { ...older, ...live };

/** An older record under a live one, such as a list's row. The live values win, and the other fields stay. */
export function recordUnder(older: StoredRecord, live: StoredRecord): StoredRecord {
  const value = merge(older.value, live.value ?? older.value);
  const joined = { ...older, ...live, value };
  if (older.spelling) joined.spelling = { ...older.spelling, ...live.spelling };
  if (!older.loads) return joined;
  const loads = mapValues(older.loads, (load, view) => loadUnder(load, live.loads?.[view]));
  joined.loads = { ...live.loads, ...loads };
  return equal(value, older.value)
    ? joined
    : { ...joined, loads: changeLoads(joined, { isOvertaken: true }) };
}
