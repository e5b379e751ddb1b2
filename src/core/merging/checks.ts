// Finds the edits that a server has ignored: it still has the old value, although a new value was sent.
import { isAlike } from '../conventions/alike';
import { findRewrite } from '../conventions/rewrites';
import { nestedId, rowsById } from '../conventions/row-ids';
import { type Fields, equal, isArray, isObject, own } from '../json/json';
import { type Path, getIn } from '../json/path';
import { type Edit, applyEdits } from './edits';

/** A sent edit that still has to be compared with the server's record, to find out whether it was saved. */
export interface Check extends Edit {
  /** The values that the server may have had before. There are several if earlier writes are still unchecked too. */
  former: readonly unknown[];
}

/** A record's value at a path. A path under a `null` gives `null`, and a path that is missing gives `undefined`. */
export const shownAt = (record: unknown, path: Path): unknown =>
  path.reduce((value, key) => (value === null ? null : own(value, key)), record);

type Part = Pick<Edit, 'path' | 'value'>;

function ignoredRows(sent: unknown[], former: unknown[], shown: unknown[], path: Path): Part[] {
  const isUnchanged = equal(former, shown);
  const hasSameRows =
    sent.length === shown.length && sent.every((row, i) => nestedId(row) === nestedId(shown[i]));
  if (isUnchanged && !hasSameRows) return [{ path, value: sent }];
  const [sentRows, formerRows] = [rowsById(sent), rowsById(former)];
  const parts = shown.flatMap((row, index) => {
    const at = [...path, `${index}`];
    if (isUnchanged) return ignoredParts(sent[index], row, row, at);
    const id = nestedId(row);
    return sentRows.has(id) ? ignoredParts(sentRows.get(id), formerRows.get(id), row, at) : [];
  });
  // An array of plain values is one field, so the error belongs to all of it.
  return isUnchanged && parts.length && !sent.every(isObject) ? [{ path, value: sent }] : parts;
}

function ignoredParts(sent: unknown, former: unknown, shown: unknown, path: Path): Part[] {
  if (shown === undefined || isAlike(sent, shown) || findRewrite(sent, shown)?.value) return [];
  if (isArray(sent) && isArray(former) && isArray(shown)) return ignoredRows(sent, former, shown, path);
  if (isObject(sent) && isObject(former) && isObject(shown))
    return Object.keys(sent).flatMap((key) =>
      ignoredParts(sent[key], own(former, key), own(shown, key), [...path, key]),
    );
  return equal(former, shown) ? [{ path, value: sent }] : [];
}

/** If `record` shows that the server ignored all or part of a sent edit, returns the edit to put back in the draft. */
export function ignoredEdit({ former, ...edit }: Check, record: Fields): Edit | undefined {
  const { path, value, stamp } = edit;
  const shown = shownAt(record, path);
  for (const each of former) {
    const parts = ignoredParts(value, each, shown, path);
    if (!parts.length) continue;
    const edits = parts.map((part) => ({ ...part, stamp }));
    const rest = equal(each, shown) ? {} : { value: getIn(applyEdits(record, edits), path) };
    return { ...edit, ...rest, ignored: parts.map((part) => part.path.join('.')) };
  }
  return undefined;
}

/** The edits of all the checks that `record` shows to be ignored. */
export const ignoredEdits = (checks: readonly Check[], record: Fields): Edit[] =>
  checks.flatMap((check) => ignoredEdit(check, record) ?? []);
