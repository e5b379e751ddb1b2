// Tells a server's own spelling of a value from another value.
import { isArray, isObject, own } from '../paths/json';
import { FILE, isMark } from '../paths/marks';

const isEmpty = (value: unknown): boolean => value == null || (isArray(value) && !value.length);

const DATE = /^(\d{4}-\d\d-\d\d)(?:[t ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)? ?(z|utc|[+-]\d\d:?\d\d)?)?$/;

/** A date to the second, in UTC unless it names a zone. */
function secondsOf([, day, time = '00:00', zone = 'z']: RegExpExecArray): number {
  return Date.parse(`${day}T${time}${/\d/.test(zone) ? zone.replace(/:?(\d\d)$/, ':$1') : 'Z'}`);
}

function isSameDate(a: string, b: string): boolean {
  const [first, second] = [DATE.exec(a), DATE.exec(b)];
  if (!first || !second) return false;
  // A column for days drops the time.
  const isSameDay = !second[2] && first[1] === second[1];
  return isSameDay || secondsOf(first) === secondsOf(second);
}

function spell(value: unknown): string {
  if (isEmpty(value)) return '';
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).trim().toLowerCase();
  if (text === 'true' || text === 'false') return text === 'true' ? '1' : '0';
  // Only the spelling changes: as numbers, two long ids could be rounded to the same one.
  return text.replace(/^\+?(-?)0*(\d+)(?:\.0*|(\.\d*[1-9])0*)?$/, '$1$2$3').replaceAll('\r\n', '\n');
}

/**
 * Whether `shown` is `sent`, but for case, surrounding space, and the spelling of a number, a date or nothing.
 * An object may have gained keys, such as its id, and a file may show as anything but nothing.
 */
export function isAlike(sent: unknown, shown: unknown): boolean {
  if (isArray(sent) && isArray(shown))
    return sent.length === shown.length && sent.every((row, index) => isAlike(row, shown[index]));
  if (isObject(sent) && isObject(shown))
    return Object.keys(sent).every((key) => isAlike(sent[key], own(shown, key)));
  const [a, b] = [spell(sent), spell(shown)];
  return isMark(FILE, sent) ? b !== '' : a === b || isSameDate(a, b);
}
