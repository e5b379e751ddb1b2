// Guesses which of a record's fields point at other records.
import { snake } from '../json/casing';
import { type Fields, isObject, own } from '../json/json';
import { getIn } from '../json/path';
import type { EntityNames } from './guess';

/** The usual names of a field that holds the id of an entity's record. */
export const foreignKeysTo = (entity: string): string[] => [`${entity}Id`, `${snake(entity)}_id`];

/** The field in which many servers embed the record that a foreign key points at: `assignee` for `assignee_id`. */
export const fieldShownFor = (key: string): string => key.replace(/(?<=.)(_id|Id)$/, '');

/**
 * The id that a record gives for its parent: `null` for no parent, and `undefined` if the record does not say.
 * `isRelation` says that the field with the parent's name is declared to hold an id.
 */
export function findParentId(
  record: Fields,
  { name, idField }: EntityNames,
  parentField: string | undefined,
  isRelation: boolean,
): unknown {
  const keys = parentField ? [parentField] : foreignKeysTo(name);
  // A string in a field such as `board` could be the parent's title, so it counts as an id only in a relation.
  const underName = typeof record[name] === 'string' && !isRelation ? undefined : record[name];
  const found = [...keys.map((key) => own(record, key)), underName, linkageIn(record, name)].find(
    (each) => each !== undefined,
  );
  return isObject(found) ? (found[idField] ?? found.id) : found;
}

/** What a JSON:API record links to under a name. */
export const linkageIn = (record: Fields, name: string): unknown =>
  getIn(record, ['relationships', name, 'data']);

/** Whether two ids must name different records. A slug and a number may name the same record. */
export function areOtherIds(a: string, b: string): boolean {
  const isDigits = (text: string): boolean => /^\d+$/.test(text);
  return a !== b && isDigits(a) === isDigits(b);
}

/** A name without its letter case, its dashes and its underscores. */
export const simplified = (name: string): string => name.replace(/[_-]/g, '').toLowerCase();

/** Whether a type is one of an entity's names, in any spelling. A class's namespace, as in `App\Team`, does not count. */
export const namesEntity = (type: unknown, names: readonly string[]): boolean =>
  typeof type === 'string' && names.map(simplified).includes(simplified(type.replace(/.*[\\:]/, '')));

/** How a server that calls one entity `sample` would call another: `Team` beside `User`, and `teams` beside `users`. */
export function typeLike(sample: string, of: EntityNames, entity: EntityNames): string {
  const [, namespace = '', word = ''] = /^(.*[\\:])?(.*)$/s.exec(sample) ?? [];
  const name = simplified(word) === simplified(of.name) ? entity.name : entity.plural;
  if (word === word.toUpperCase()) return namespace + snake(name).toUpperCase();
  return namespace + (/^[A-Z]/.test(word) ? name.replace(/./, (first) => first.toUpperCase()) : name);
}
