// Guesses which record the reply to a load or a save is about.
import { dashed, snake } from '../json/casing';
import { type Fields, equal, own } from '../json/json';
import { isAlike } from './alike';
import type { Guessed } from './guess';

/** Whether a record has at least one of the sent fields, and the sent value in each of the sent fields that it has. */
export function echoes(record: unknown, sent: Fields): boolean {
  const shown = Object.keys(sent).filter((name) => own(record, name) !== undefined);
  return shown.length > 0 && shown.every((name) => isAlike(sent[name], own(record, name)));
}

/** Whether a record has the sent value in at least one field. A server may rewrite the other fields. */
export const echoesAny = (record: Fields, sent: Fields): boolean =>
  Object.entries(sent).some(([name, value]) => name in record && isAlike(value, record[name]));

/** Whether two ids are different numbers. A name such as `me` can stand for any id, but a number cannot. */
export function isOtherNumber(a: string, b: string): boolean {
  const [first, second] = [a, b].map((id) => /^0*(\d+)$/.exec(id)?.[1]);
  return first !== undefined && second !== undefined && first !== second;
}

/** The id at the end of a create's `Location` header. `suffix` is what ends each of the dialect's paths. */
export function idInLocation(location: string | null, suffix?: string): string | number | undefined {
  const [, last = ''] = /\/([^/]+)\/?$/.exec(location?.replace(/[?#].*/, '') ?? '') ?? [];
  const id = suffix && last.endsWith(suffix) ? last.slice(0, -suffix.length) : last;
  if (!id) return undefined;
  const number = Number(id);
  return Number.isSafeInteger(number) && `${number}` === id ? number : decodeURIComponent(id);
}

/**
 * Finds a sent field that was not saved because the server spells it differently (`due_on` for `dueOn`). Rails, Django
 * and Laravel drop an unknown key and still answer 200. `by` names the dialect option that would fix it.
 */
export function findMisspelling(name: string, value: unknown, record: Fields): Guessed<string> | undefined {
  if (Object.hasOwn(record, name)) return undefined;
  return [
    { by: 'snakeCase', value: snake(name) },
    { by: 'dashes', value: dashed(name) },
  ].find((twin) => Object.hasOwn(record, twin.value) && !equal(record[twin.value], value));
}

/** Whether a field is one that a server changes by itself at each write, such as `updatedAt`. */
export const isBookkeeping = (name: string): boolean =>
  /updated|modified|changed|edited|version|revision|etag|^_*(rev|v)$/i.test(name);
