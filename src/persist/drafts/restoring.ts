// Brings drafts back: this tab's own after a reload, and a closed tab's when this tab opens the same form.
import { own } from '../../core/json/json';
import { type Edit, applyEdits, layOver } from '../../core/merging/edits';
import { changeDraft, draftOf } from '../../core/slice/reducers/drafts';
import { editsOf, shownValue } from '../../core/slice/selectors';
import { type Place, changeSlice, isKept } from '../context';
import type { DiskTransaction } from '../storage/disk';
import { keysIn } from '../storage/format';
import { readJournal, removeJournal, tabsWithJournal } from '../storage/journal';
import { withoutHanded } from './outbox-edits';
import { openDraft } from './rows';

/** Some drafts' JSON, by their keys. */
export type KeptDrafts = Map<string, string>;

const timeOf = (row: unknown): number => Number(own(row, 'at')) || 0;

/** Moves a tab's journal into IndexedDB. Only a tab itself does that, or another tab once it has closed. */
async function takeJournal({ space }: Place, tab: string): Promise<void> {
  if (!tabsWithJournal(space.name).includes(tab) || !(await space.ready)) return;
  const rows = readJournal(space.name, tab, space.logout ?? '');
  const isTaken = await space.write(['drafts'], async (tx) => {
    const drafts = tx.objectStore('drafts');
    for (const [key, row] of rows) {
      const at: [string, string, string] = [space.name, key, tab];
      if (timeOf(await drafts.get(at)) <= timeOf(row))
        await (row.json ? drafts.put(row, at) : drafts.delete(at));
    }
    return true;
  });
  if (isTaken) removeJournal(space.name, tab);
}

/** The key and the tab of each draft in a space. */
async function ownersIn(
  tx: DiskTransaction<IDBTransactionMode>,
  space: string,
): Promise<[key: string, tab: string][]> {
  const keys = await tx.objectStore('drafts').getAllKeys(keysIn(space));
  return keys.flatMap(([, key, tab]) =>
    typeof key === 'string' && typeof tab === 'string' ? [[key, tab]] : [],
  );
}

/** This tab's drafts on disk, or `undefined` if the storage cannot be used. */
export async function readOwnDrafts(place: Place): Promise<KeptDrafts | undefined> {
  const { space, tab } = place;
  await takeJournal(place, tab.id);
  return space.read(['drafts'], async (tx) => {
    const keys = (await ownersIn(tx, space.name)).filter(([, owner]) => owner === tab.id);
    const rows = await Promise.all(
      keys.map(([key]) => tx.objectStore('drafts').get([space.name, key, tab.id])),
    );
    return new Map(keys.map(([key], index) => [key, String(own(rows[index], 'json'))]));
  });
}

/** Drafts from IndexedDB, with this tab's journal on top if a full disk has kept that from being moved there. */
export function withJournal({ space, tab }: Place, drafts: KeptDrafts): KeptDrafts {
  const rows = [...readJournal(space.name, tab.id, space.logout ?? '')];
  return new Map([...drafts, ...rows.map(([key, { json = '' }]): [string, string] => [key, json])]);
}

/** Takes over the closed tabs' drafts for those of `keys` of which this tab has none. The latest draft goes first. */
export async function adoptDrafts(place: Place, keys: ReadonlySet<string>): Promise<KeptDrafts> {
  const { engine, space, tab } = place;
  const isWanted = (key: string): boolean =>
    keys.has(key) && !withoutHanded(engine, key, editsOf(engine.slice, key)).length;
  const owners = (await space.read(['drafts'], (tx) => ownersIn(tx, space.name))) ?? [];
  const others = new Set([
    ...owners.flatMap(([key, owner]) => (isWanted(key) ? owner : [])),
    ...tabsWithJournal(space.name),
  ]);
  others.delete(tab.id);
  const closed = (
    await Promise.all([...others].map(async (id) => ((await tab.isOpen(id)) ? [] : [id])))
  ).flat();
  if (!closed.length) return new Map();
  for (const id of closed) await takeJournal(place, id);
  const adopted = await space.write(['drafts'], async (tx) => {
    const drafts = tx.objectStore('drafts');
    const found: KeptDrafts = new Map();
    const left = (await ownersIn(tx, space.name)).filter(
      ([key, owner]) => isWanted(key) && closed.includes(owner),
    );
    const rows = await Promise.all(
      left.map(async ([key, owner]) => ({ key, owner, row: await drafts.get([space.name, key, owner]) })),
    );
    for (const { key, owner, row } of rows.sort((a, b) => timeOf(b.row) - timeOf(a.row))) {
      if (!row?.json || found.has(key) || !place.isCurrent()) continue;
      found.set(key, row.json);
      await Promise.all([
        drafts.put(row, [space.name, key, tab.id]),
        drafts.delete([space.name, key, owner]),
      ]);
    }
    return found;
  });
  return adopted ?? new Map();
}

/** Lays kept drafts under whatever the user has typed since. */
export function restoreDrafts(place: Place, drafts: KeptDrafts): void {
  for (const [key, json] of drafts) {
    const { edits, checks, version } = openDraft(json);
    if (!isKept(place, key)) continue;
    const canApply = (edit: Edit): boolean => {
      try {
        applyEdits(shownValue(place.engine.slice, key) ?? {}, [edit]);
        return true;
      } catch {
        return false;
      }
    };
    changeSlice(place.engine, (tx) => {
      const live = draftOf(tx, key);
      const typed = withoutHanded(place.engine, key, live.edits);
      changeDraft(tx, key, {
        edits: layOver(layOver(live.edits, edits.filter(canApply)), typed),
        checks: live.checks ?? checks,
        version: version ?? live.version,
      });
    });
  }
}
