// Opens a slice that was stored, by redux-persist or in a server-rendered page.
import { hasKeys, mapValues } from '../../helpers/objects';
import { type Fields, isArray, isObject, own } from '../../json/json';
import { tablesOf } from '../backends';
import { rowKeysOf } from '../paging';
import { returnEdits } from '../reducers/draft-outcomes';
import { secretsDropped } from '../reducers/drafts';
import { writeFailed } from '../reducers/writes';
import { writeOf } from '../selectors';
import { type Slice, TABLES, emptySlice, isLive } from '../slice';
import { find, scan } from '../table';
import { begin, patched, put } from '../transaction';
import { migrateVersion1 } from './migrate';
import { CHECKS } from './soundness';

/** Builds a live slice from the valid parts of `stored`. `session.problem` describes what had to be left out. */
function open(stored: unknown): Slice {
  const tx = begin(emptySlice());
  const { session } = tx.slice;
  if (stored === undefined) return tx.slice;
  const version = own(stored, 'version');
  if (version !== 1 && version !== 2) {
    session.problem = `has version ${JSON.stringify(version)}, and this release reads versions 1 and 2. Starting empty`;
    return tx.slice;
  }
  const damaged = (part: string): void => {
    session.problem = `is damaged in "${part}". What could not be read was left out`;
  };
  for (const name of TABLES) {
    const table = version === 1 && name === 'aliases' ? [] : own(stored, name);
    for (const item of isArray(table) ? table.flat() : [null]) {
      if (isObject(item) && typeof item.key === 'string' && CHECKS[name](item))
        put(tx, name, item.key, item as never);
      else damaged(name);
    }
  }
  if (version === 1) migrateVersion1(tx);
  for (const list of scan(tx.slice.lists)) {
    if (rowKeysOf(list).every((row) => find(tx.slice.records, row)?.value)) continue;
    damaged('lists');
    put(tx, 'lists', list.key);
  }
  // These writes will never be answered. Undo the latest first, so that later edits win over earlier edits.
  const pending = scan(tx.slice.writes).flatMap(({ key, queue }) =>
    queue.filter((write) => write.row?.key !== key && !write.queued).map(({ stamp }) => ({ key, stamp })),
  );
  for (const { key, stamp } of pending.sort((a, b) => b.stamp - a.stamp)) {
    const write = writeOf(tx.slice, key, stamp);
    writeFailed(tx, { key, stamp });
    returnEdits(tx, key, write);
  }
  for (const { key } of scan(tx.slice.drafts)) secretsDropped(tx, key);
  // New stamps start from 1 again, so stored edits get the stamp 0 to count as older.
  const restamp = <T extends object>(edit: T): T => ({ ...edit, stamp: 0 });
  for (const draft of scan(tx.slice.drafts)) {
    const { key, edits, checks } = draft;
    put(tx, 'drafts', key, patched(draft, { edits: edits.map(restamp), checks: checks?.map(restamp) }));
  }
  const aside = mapValues((own(stored, 'aside') ?? {}) as Fields, (tables) => {
    const opened = open({ ...(tables as object), version, aside: undefined });
    if (opened.session.problem) damaged('aside');
    return tablesOf(opened);
  });
  return { ...tx.slice, writes: [], ...(hasKeys(aside) && { aside }) };
}

/** The slice itself if it is live, and otherwise opened. */
export const liveSlice = (state: unknown): Slice => (isLive(state) ? state : open(state));

/** Tells the developer what could not be opened. */
export function reportProblem({ session }: Slice): void {
  if (session.problem) console.error(`Reflorp: the stored slice ${session.problem}.`);
}
