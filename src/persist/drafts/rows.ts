// Converts between a draft in the slice and what is kept of it.
import type { Host } from '../../core/host';
import { isArray, own } from '../../core/json/json';
import { SECRET, editsWithout } from '../../core/json/marks';
import { type Path, isInFields, isIndex, overlaps } from '../../core/json/path';
import type { Check } from '../../core/merging/checks';
import { type Edit, layOver } from '../../core/merging/edits';
import { confirmedValue, editsOf, queueOf } from '../../core/slice/selectors';
import type { Slice } from '../../core/slice/slice';
import { isCheck, isEdit } from '../../core/slice/stored/soundness';
import { find } from '../../core/slice/table';
import { publicValue } from '../cache/rows';
import { declaredSecrets } from '../context';
import { type DraftContent, type StoredEdit, parseStored } from '../storage/format';
import { withoutOutboxEdits } from './outbox-edits';

/** A draft's edits as they would be if its writes never got an answer, which is what a reload means to them. */
function unconfirmedEdits(slice: Slice, key: string): readonly Edit[] {
  let edits = editsOf(slice, key);
  for (const { optimistic, kind, edits: sent, row, queued } of [...queueOf(slice, key)].reverse()) {
    if (!optimistic || queued || kind === 'call') continue;
    // What is typed into an optimistic row is kept with the create draft, since the row's id will mean nothing.
    if (row?.key === key) return [];
    edits = layOver(layOver(sent, edits), row ? editsOf(slice, row.key) : []);
  }
  return edits;
}

/** Whether a path is in a field that the key's entity declares as secret, or has such a field inside. */
export function concernsSecret(host: Host, key: string, path: Path): boolean {
  const named = path.filter((part) => !isIndex(part));
  return declaredSecrets(host, key).some((secret) => overlaps(named, secret) || overlaps(path, secret));
}

/**
 * Edits without their secrets. An edit of an array has all of its rows, also as they were before. The secrets in those
 * come back when the record is loaded.
 */
export function publicPart<T extends Edit>(host: Host, key: string, edits: readonly T[]): T[] {
  const secret = declaredSecrets(host, key);
  const strip = <V>(value: V, path: Path): V => publicValue(host, key, value, path);
  return editsWithout(SECRET, edits)
    .filter(({ path }) => !isInFields(path, secret))
    .map((edit) => {
      const { path, value, base, over } = edit;
      if (!concernsSecret(host, key, path)) return edit;
      const stripped = {
        ...edit,
        value: strip(value, path),
        ...(over && { over: { value: strip(over.value, path) } }),
      };
      return 'base' in edit ? { ...stripped, base: strip(base, path) } : stripped;
    });
}

/** Edits as they are kept. The stamps of another page mean nothing, so each becomes the oldest. */
export function storedEdits(host: Host, slice: Slice, key: string, edits: readonly Edit[]): StoredEdit[] {
  const isKnown = confirmedValue(slice, key) !== undefined;
  return publicPart(host, key, edits).map((edit) => {
    const wasAbsent = edit.base === undefined && (isKnown || 'base' in edit);
    return { ...edit, stamp: 0, ...(wasAbsent && { wasAbsent }) };
  });
}

/** What is kept of the draft at a key, as JSON. It is `undefined` if there is nothing to keep. */
export function draftTextAt(host: Host, slice: Slice, key: string): string | undefined {
  const { checks: open = [], version } = find(slice.drafts, key) ?? {};
  const edits = storedEdits(host, slice, key, withoutOutboxEdits(host, key, unconfirmedEdits(slice, key)));
  const checks = editsWithout(SECRET, open)
    .filter(({ path }) => !concernsSecret(host, key, path))
    .map((check) => ({ ...check, stamp: 0 }));
  const draft: DraftContent = { edits, ...(checks.length && { checks }), version };
  return edits.length || checks.length ? JSON.stringify(draft) : undefined;
}

const soundIn = <T>(items: unknown, isSound: (item: unknown) => boolean): T[] =>
  isArray(items) ? (items.filter(isSound) as T[]) : [];

/**
 * The sound ones among some kept edits. An edit without a `base` key would take its base from the record that is loaded
 * next, and so hide that someone else has filled the field in since.
 */
export const openEdits = (edits: unknown): Edit[] =>
  soundIn<StoredEdit>(edits, isEdit).map(({ wasAbsent, ...edit }) => ({
    ...edit,
    stamp: 0,
    ...(wasAbsent && { base: undefined }),
  }));

/** The sound parts of a kept draft. */
export function openDraft(json: unknown): { edits: Edit[]; checks: Check[]; version: unknown } {
  const stored = parseStored(json);
  return {
    edits: openEdits(own(stored, 'edits')),
    checks: soundIn(own(stored, 'checks'), isCheck),
    version: own(stored, 'version'),
  };
}
