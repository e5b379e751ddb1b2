// Turns a body into the named parts of a form, as its backend parses them. Refuses values that would not arrive intact.
import { isAlike } from '../core/conventions/alike';
import type { DialectContext } from '../core/entities/dialect';
import { fail } from '../core/entities/failure';
import type { Entity } from '../core/entities/registry';
import { pathFromWire } from '../core/entities/spelling';
import { snake } from '../core/json/casing';
import { type Fields, isArray, isContainer, isFile, isObject } from '../core/json/json';
import { type Path, getIn, isIndex } from '../core/json/path';

/** A name with its text or its file. */
export type Part = [name: string, value: string | Blob];

const hasFile = (value: unknown): boolean =>
  isContainer(value) ? Object.values(value).some(hasFile) : isFile(value);

/**
 * Whether Rack can parse a row sent as `rows[][key]`. Rack starts a new row only when a key repeats, so each row must
 * be flat and begin with a key that the previous row has.
 */
const suitsRack = (row: unknown, index: number, rows: unknown[]): boolean =>
  isObject(row) &&
  !Object.values(row).some(isContainer) &&
  Object.hasOwn(rows[index - 1] ?? row, Object.keys(row)[0] ?? '');

/** The parts of a save's body. */
export function bodyParts(body: Fields, entity: Entity, { record }: DialectContext): Part[] {
  const { dialect, verbatim } = entity.options;
  const style = dialect?.multipart;
  const [isRails, isDjango] = [style === 'rails', style === 'django'];
  const parts: Part[] = [];

  /**
   * Adds a value's parts. `isCast` says that the backend converts the text back to the column's type, as from "true" to
   * `true`. Rails does not do so inside a JSON column.
   */
  const add = (name: string, value: unknown, path: Path, isCast: boolean): void => {
    const field = pathFromWire(entity, path).join('.');
    const refuse = (): never => {
      const message = 'This cannot be saved together with a file. Save one, and then the other.';
      throw fail('invalid', '', {}, { [field]: { message, code: 'notWithFile' } });
    };
    const saved = getIn(record, path);
    // Django's JSONField reads this one JSON part, while a nested serializer reads the separate parts added below.
    if (isDjango && path.length === 1 && !hasFile(value)) {
      const isJson = verbatim?.includes(field);
      if (isJson || [value].flat().some(isContainer)) parts.push([name, JSON.stringify(value)]);
      if (isJson) return;
    }
    if (!isContainer(value)) {
      const isLostNull = isDjango ? isContainer(saved) || isIndex(path.at(-1) ?? '') : !isCast;
      if (value === null ? isLostNull : typeof value === 'boolean' && !isCast) refuse();
      const scalar = style === 'php' && typeof value === 'boolean' ? Number(value) : (value ?? '');
      parts.push([name, isFile(value) ? value : `${scalar as string}`]);
      return;
    }
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    const isChild = isRails && /_attributes](\[\d+])?$/.test(name);
    if (!entries.length && !isChild) {
      if (isRails && name.endsWith('_ids]')) parts.push([`${name}[]`, '']);
      // A form has no empty array or object. Leaving it out is right only if the field has nothing yet.
      else if (path.length > 1 || !(isAlike(null, saved) || isAlike(saved, value))) refuse();
    }
    const isList = isArray(value) && (isRails ? !isChild : isDjango && !value.some(isContainer));
    if (isList && (isRails ? value.some(isContainer) && !value.every(suitsRack) : name.includes('[')))
      refuse();
    for (const [key, item] of entries) {
      if (/^$|[[\]."\r\n]/.test(key)) refuse();
      let inner = name ? `${name}[${key}]` : key;
      if (isList) inner = isRails ? `${name}[]` : name;
      else if (isDjango && name && !isArray(value))
        inner = name.endsWith(']') ? name + key : `${name}.${key}`;
      const isWrapper = isRails && !name && key === snake(entity.name);
      const at = isWrapper ? [] : [...path, isRails ? key.replace(/_attributes$/, '') : key];
      add(inner, item, at, !isRails || isChild || !path.length);
    }
  };

  add('', body, [], true);
  return parts;
}
