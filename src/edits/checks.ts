// Finds what a server has ignored: where it still has the former value, though another was sent.
import { isAlike } from '../conventions/alike';
import { nestedId, rowsById } from '../conventions/row-ids';
import { type Fields, equal, isArray, isObject, own } from '../paths/json';
import { type Path, getIn } from '../paths/path';
import { type Edit, applyEdits } from './edits';

/** A sent edit that the server has not yet been seen to have. */
export interface Check extends Edit {
  /** What the server may have had before. There are several while earlier writes are unchecked too. */
  former: readonly unknown[];
}

/** What a record says of a path. Under a `null` that is `null`, and `undefined` means that it does not show the path. */
export const shownAt = (record: unknown, path: Path): unknown =>
  path.reduce((value, key) => (value === null ? null : own(value, key)), record);

type Part = Pick<Edit, 'path' | 'value'>;

function ignoredRows(sent: unknown[], former: unknown[], shown: unknown[], path: Path): Part[] {
  const isUnchanged = equal(former, shown);
  const hasSameRows =
    sent.length === shown.length && sent.every((row, i) => nestedId(row) === nestedId(shown[i]));
  if (isUnchanged && !(hasSameRows && sent.every(isObject))) return [{ path, value: sent }];
  const [sentRows, formerRows] = [rowsById(sent), rowsById(former)];
  return shown.flatMap((row, index) => {
    const at = [...path, `${index}`];
    if (isUnchanged) return ignoredParts(sent[index], row, row, at);
    const id = nestedId(row);
    return sentRows.has(id) ? ignoredParts(sentRows.get(id), formerRows.get(id), row, at) : [];
  });
}

function ignoredParts(sent: unknown, former: unknown, shown: unknown, path: Path): Part[] {
  if (shown === undefined || isAlike(sent, shown)) return [];
  if (isArray(sent) && isArray(former) && isArray(shown)) return ignoredRows(sent, former, shown, path);
  if (isObject(sent) && isObject(former) && isObject(shown))
    return Object.keys(sent).flatMap((key) =>
      ignoredParts(sent[key], own(former, key), own(shown, key), [...path, key]),
    );
  return equal(former, shown) ? [{ path, value: sent }] : [];
}

/** The edit that has to go back into the draft, if `record` shows that all or some of a check's was ignored. */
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
