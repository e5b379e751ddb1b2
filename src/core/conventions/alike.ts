// Tells whether a server has only reformatted a value (`"1.50"` for `1.5`), or has a different value.
import { isArray, isObject, own } from '../json/json';
import { FILE, isMark } from '../json/marks';

const isEmpty = (value: unknown): boolean => value == null || (isArray(value) && !value.length);

const DATE = /^(\d{4}-\d\d-\d\d)(?:[t ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)? ?(z|utc|[+-]\d\d:?\d\d)?)?$/;

/** A date to the second, in UTC unless it names a zone. */
function secondsOf([, day, time = '00:00', zone = 'z']: RegExpExecArray): number {
  return Date.parse(`${day}T${time}${/\d/.test(zone) ? zone.replace(/:?(\d\d)$/, ':$1') : 'Z'}`);
}

function isSameDate(a: string, b: string): boolean {
  const [first, second] = [DATE.exec(a), DATE.exec(b)];
  if (!first || !second) return false;
  // A date-only column drops the time.
  const isSameDay = !second[2] && first[1] === second[1];
  return isSameDay || secondsOf(first) === secondsOf(second);
}

/** A value as a text, in one spelling for all values that are alike. */
export function spell(value: unknown): string {
  if (isEmpty(value)) return '';
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).trim().toLowerCase();
  if (text === 'true' || text === 'false') return text === 'true' ? '1' : '0';
  // Numbers are normalised as text. Converting them could round two long ids to the same number.
  return text.replace(/^\+?(-?)0*(\d+)(?:\.0*|(\.\d*[1-9])0*)?$/, '$1$2$3').replaceAll('\r\n', '\n');
}

/** A text that two plain values share if they are alike. Values that are not alike may share it too. */
export function roughly(value: unknown): string {
  const text = spell(value);
  return DATE.test(text) ? 'a date' : text;
}

/**
 * Whether the server's value `shown` equals `sent`, ignoring case, surrounding space, and the format of numbers, dates
 * and empty values. An object may have gained keys, such as its id. A sent file matches any non-empty value.
 */
export function isAlike(sent: unknown, shown: unknown): boolean {
  if (isArray(sent) && isArray(shown))
    return sent.length === shown.length && sent.every((row, index) => isAlike(row, shown[index]));
  if (isObject(sent) && isObject(shown))
    return Object.keys(sent).every((key) => isAlike(sent[key], own(shown, key)));
  const [a, b] = [spell(sent), spell(shown)];
  return isMark(FILE, sent) ? b !== '' : a === b || isSameDate(a, b);
}
