// Reads and writes a number as a language spells it.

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
    // position is safe to take as the decimal mark.
    if (letter === ',') return '?';
    return digits.includes(letter) ? `${digits.indexOf(letter)}` : letter;
  });
  return letters
    .join('')
    .replace(/^[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(?=\.|$)/, (whole) => whole.replaceAll(',', ''));
}

/** The number in a text, or why there is none. Without a locale, the decimal mark is a point or a comma. */
export function readNumber(
  typed: string,
  locale: string | undefined,
): { value: number | null } | { problem: string } {
  const trimmed = typed.trim();
  if (!trimmed) return { value: null };
  if (!locale && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(trimmed))
    return { problem: `Enter ${trimmed.replace(',', '')} or ${trimmed.replace(',', '.')}, without a comma.` };
  const text = locale ? fromLocale(trimmed, locale) : trimmed.replace(',', '.');
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return { problem: 'Enter a number.' };
  const value = Number(text);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return { problem: 'Enter a smaller number.' };
  // JSON cannot carry -0.
  return { value: value === 0 ? 0 : value };
}

/** A number's text with the locale's decimal mark. */
export const inLocale = (text: string, locale: string | undefined): string =>
  locale ? text.replace('.', symbolsOf(locale).decimal) : text;
