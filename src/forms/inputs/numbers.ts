// Reads and writes a number as a language spells it.
import { type Wording, wording } from '../../core/entities/messages';
import { HUGE_NUMBER, NO_NUMBER } from './problems';

/** How a locale spells numbers. */
interface Symbols {
  group: string;
  decimal: string;
  /** From 0 to 9. */
  digits: string[];
}

function symbolsOf(locale: string): Symbols {
  const format = new Intl.NumberFormat(locale);
  const parts = format.formatToParts(1_000_000.5);
  const symbol = (type: string): string => parts.find((part) => part.type === type)?.value ?? '';
  return {
    group: symbol('group'),
    decimal: symbol('decimal'),
    digits: Array.from({ length: 10 }, (_, digit) => format.format(digit)),
  };
}

/** Replaces a locale's typographic spaces, apostrophe and minus sign with the characters on a keyboard. */
const asTyped = (text: string): string => text.replace(/\s/g, ' ').replace(/’/g, "'").replace(/−/g, '-');

/** Whether digits are grouped by commas as most languages do it, or exactly as this locale does. */
function isGrouped(whole: string, locale: string): boolean {
  if (/^[-+]?\d{1,3}(,\d{2,3})*,\d{3}$/.test(whole)) return true;
  const format = new Intl.NumberFormat(locale, { numberingSystem: 'latn' });
  const groups = format
    .formatToParts(Number(whole.replaceAll(',', '')))
    .filter(({ type }) => type === 'integer');
  return groups.map(({ value }) => value).join() === whole.replace(/^[-+]/, '');
}

/**
 * Rewrites a locale's number in JavaScript's syntax. Thousands groups must be complete, so German "2.5" is never 25.
 */
function fromLocale(text: string, locale: string): string {
  const { group, decimal, digits } = symbolsOf(locale);
  const mark = asTyped(group);
  const letters = [...asTyped(text)].map((letter) => {
    if (letter === decimal) return '.';
    if (letter === mark) return ',';
    // A comma that is neither the decimal mark nor the thousands separator makes the text invalid. A point in that
    // position is taken as the decimal mark.
    if (letter === ',') return '?';
    return digits.includes(letter) ? `${digits.indexOf(letter)}` : letter;
  });
  return letters
    .join('')
    .replace(/^[-+]?[1-9][\d,]*(?=\.|$)/, (whole) =>
      isGrouped(whole, locale) ? whole.replaceAll(',', '') : whole,
    );
}

/**
 * The problem with a text such as "1.500", if its mark is not one that the locale declares: it may be a thousands
 * separator as well as a decimal mark. `text` is `typed` in JavaScript's syntax.
 */
function ambiguityOf(typed: string, text: string, locale: string | undefined): Wording | undefined {
  const decimal = locale ? symbolsOf(locale).decimal : '.';
  if (!/^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(text) || typed.includes(decimal)) return undefined;
  const [whole, fraction] = [text.replace('.', ''), text.replace('.', decimal)];
  const builtIn = `Enter ${whole} or ${fraction}, without a ${locale ? 'point' : 'comma'}.`;
  return wording('numberAmbiguous', builtIn, { whole, fraction });
}

/** The number in a text, or why there is none. Without a locale, the decimal mark is a point or a comma. */
export function readNumber(
  typed: string,
  locale: string | undefined,
): { value: number | null } | { problem: Wording } {
  // Right-to-left locales put invisible direction marks around a sign, and a pasted number has them.
  const trimmed = typed.replace(/\p{Cf}/gu, '').trim();
  if (!trimmed) return { value: null };

  const text = locale ? fromLocale(trimmed, locale) : trimmed.replace(',', '.');
  const ambiguity = ambiguityOf(trimmed, text, locale);
  if (ambiguity) return { problem: ambiguity };
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return { problem: NO_NUMBER };
  const value = Number(text);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return { problem: HUGE_NUMBER };
  // JSON cannot carry -0.
  return { value: value === 0 ? 0 : value };
}

/** A number without an exponent. With `2.5e-7` on screen, one more digit would change the exponent. */
export function plainDigits(value: number): string {
  const [, sign, first, rest = '', power] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(`${value}`) ?? [];
  if (power === undefined) return `${value}`;
  const exponent = Number(power);
  return exponent < 0
    ? `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`
    : `${sign}${first}${rest.padEnd(exponent, '0')}`;
}

/** A number's text with the locale's decimal mark. */
export const inLocale = (text: string, locale: string | undefined): string =>
  locale ? text.replace('.', symbolsOf(locale).decimal) : text;
