// Takes out of a record the fields that must not be sent, or must not be seen.
import { looksSecret } from '../../conventions/secret-names';
import { pickBy } from '../../helpers/objects';
import type { Fields } from '../../json/json';
import { SECRET, isMark } from '../../json/marks';
import { type Path, isInFields, mapLeaves, parsePaths } from '../../json/path';
import type { EntityOptions } from '../configuration';
import type { Entity } from '../registry';

/** A record without the fields that only the server writes. */
export function withoutReadOnly({ options: { readOnly = [] } }: Entity, record: Fields): Fields {
  if (!readOnly.length) return record;
  const fields = parsePaths(readOnly);
  const written = pickBy(record, (name) => !readOnly.includes(name));
  return mapLeaves(written, (leaf, path) => (isInFields(path, fields) ? undefined : leaf));
}

/** Data as a developer may see it: with dots for each typed secret, and for each field that is named like one. */
export function maskFields<T>(
  { options: { secret } }: { options: EntityOptions },
  data: T,
  at: Path = [],
): T {
  const fields = parsePaths(secret);
  const isSecret = (leaf: unknown, path: Path): boolean =>
    isMark(SECRET, leaf) ||
    isInFields(path, fields) ||
    (typeof leaf === 'string' && looksSecret(path.join()));
  return mapLeaves(data, (leaf, path) => (leaf && isSecret(leaf, path) ? '•••' : leaf), at);
}
