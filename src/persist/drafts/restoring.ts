// Brings drafts back: this tab's own after a reload, and a closed tab's when this tab opens the same form.
import { type Host, dropEdits, putOlder } from '../../core/host';
import { own } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { type Edit, applyEdits } from '../../core/merging/edits';
import { editsOf, shownValue } from '../../core/slice/selectors';
import type { Slice } from '../../core/slice/slice';
import { scan } from '../../core/slice/table';
import { type PersistContext, isPersisted } from '../context';
import type { DiskTransaction } from '../storage/disk';
import { type DraftRow, keysIn } from '../storage/format';
import { readJournal, removeJournal, tabsWithJournal } from '../storage/journal';
import type { UserStorage } from '../storage/user-storage';
import { withoutOutboxEdits } from './outbox-edits';
import { draftTextAt, openDraft } from './rows';
import { putDrafts, writtenAtIn } from './times';

/** Some drafts' JSON, by their keys. */
export type DraftTexts = Map<string, string>;

const timeOf = (row: unknown): number => Number(own(row, 'at')) || 0;

/** All drafts of a slice. */
export function draftsIn(host: Host, slice: Slice): DraftTexts {
  const keys = [...scan(slice.drafts), ...scan(slice.writes)].map(({ key }) => key);
  return new Map(keys.map((key) => [key, draftTextAt(host, slice, key) ?? '']));
}

/** The rows of a tab's journal that IndexedDB has not had. After a crash, the journal may be seconds older. */
async function newerInJournal(
  tx: DiskTransaction<IDBTransactionMode>,
  storage: UserStorage,
  tab: string,
): Promise<[key: string, row: DraftRow][]> {
  const writtenAt = await writtenAtIn(tx, storage.name, tab);
  const rows = [...readJournal(storage.name, tab, storage.logout ?? '')].filter(
    ([, row]) => timeOf(row) > writtenAt,
  );
  const stored = await Promise.all(
    rows.map(([key]) => tx.objectStore('drafts').get([storage.name, key, tab])),
  );
  return rows.filter(([, row], index) => timeOf(stored[index]) <= timeOf(row));
}

/** Moves a tab's journal into IndexedDB. Only a tab itself does that, or another tab once it has closed. */
async function takeJournal({ storage }: PersistContext, tab: string): Promise<void> {
  if (!tabsWithJournal(storage.name).includes(tab) || !(await storage.ready)) return;
  const isTaken = await storage.write(['drafts'], async (tx) =>
    putDrafts(tx, storage.name, tab, await newerInJournal(tx, storage, tab)),
  );
  if (isTaken) removeJournal(storage.name, tab);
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

/** A tab's own drafts. */
interface OwnDrafts {
  /** As IndexedDB has them. */
  stored: DraftTexts;
  /** With the journal on top, if a full disk has kept that from being moved there. */
  latest: DraftTexts;
  /** The time of the tab's latest write. */
  writtenAt: number;
}

/** This tab's drafts on disk, or `undefined` if the storage cannot be used. */
export async function readOwnDrafts(context: PersistContext): Promise<OwnDrafts | undefined> {
  const { storage, tab } = context;
  await takeJournal(context, tab.id);
  return storage.read(['meta', 'drafts'], async (tx) => {
    const keys = (await ownersIn(tx, storage.name)).filter(([, owner]) => owner === tab.id);
    const rows = await Promise.all(
      keys.map(([key]) => tx.objectStore('drafts').get([storage.name, key, tab.id])),
    );
    const stored = new Map(keys.map(([key], index) => [key, String(own(rows[index], 'json'))]));
    const latest = new Map(stored);
    for (const [key, { json = '' }] of await newerInJournal(tx, storage, tab.id)) latest.set(key, json);
    return { stored, latest, writtenAt: await writtenAtIn(tx, storage.name, tab.id) };
  });
}

/**
 * Takes over the closed tabs' drafts for those of `keys` of which this tab has none. The latest draft goes first.
 * `askAgain` is called if a tab may only be reloading.
 */
export async function adoptDrafts(
  context: PersistContext,
  keys: ReadonlySet<string>,
  askAgain: () => void,
): Promise<DraftTexts> {
  const { host, storage, tab } = context;
  const isWanted = (key: string): boolean =>
    keys.has(key) && !withoutOutboxEdits(host, key, editsOf(host.slice, key)).length;
  const owners = (await storage.read(['drafts'], (tx) => ownersIn(tx, storage.name))) ?? [];
  const others = new Set([
    ...owners.flatMap(([key, owner]) => (isWanted(key) ? owner : [])),
    ...tabsWithJournal(storage.name),
  ]);
  others.delete(tab.id);
  const gone = (
    await Promise.all([...others].map(async (id) => ((await tab.isOpen(id)) ? [] : [id])))
  ).flat();
  const closed = gone.filter((id) => !tab.mayBeReloading(id));
  if (closed.length < gone.length) askAgain();
  if (!closed.length) return new Map();
  for (const id of closed) await takeJournal(context, id);
  const adopted = await storage.write(['drafts'], async (tx) => {
    const drafts = tx.objectStore('drafts');
    const found: DraftTexts = new Map();
    const left = (await ownersIn(tx, storage.name)).filter(
      ([key, owner]) => isWanted(key) && closed.includes(owner),
    );
    const rows = await Promise.all(
      left.map(async ([key, owner]) => ({ key, owner, row: await drafts.get([storage.name, key, owner]) })),
    );
    for (const { key, owner, row } of rows.sort((a, b) => timeOf(b.row) - timeOf(a.row))) {
      if (!row?.json || found.has(key) || !context.isCurrent()) continue;
      found.set(key, row.json);
      await Promise.all([
        drafts.put(row, [storage.name, key, tab.id]),
        drafts.delete([storage.name, key, owner]),
      ]);
    }
    return found;
  });
  return adopted ?? new Map();
}

/** Lays kept drafts under whatever the user has typed since. */
export function restoreDrafts(context: PersistContext, drafts: DraftTexts): void {
  for (const [key, json] of drafts) {
    const { edits, checks, version } = openDraft(json);
    if (!isPersisted(context, key)) continue;
    const canApply = (edit: Edit): boolean => {
      try {
        applyEdits(shownValue(context.host.slice, key) ?? {}, [edit]);
        return true;
      } catch {
        return false;
      }
    };
    const { host } = context;
    const older = edits.filter(canApply);
    const typed = withoutOutboxEdits(host, key, editsOf(host.slice, key));
    // What the outbox has given back was typed before this draft.
    dropEdits(host, key, (edit) => !typed.includes(edit) && touches(older, edit.path));
    putOlder(host, { drafts: [{ key, edits: older, checks, version }] });
  }
}
