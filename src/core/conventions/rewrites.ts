// Guesses whether a server has rewritten a sent value into the value that it had before. The slug `sale!` becomes
// `sale` again, for example. The record is then unchanged, but the server has not ignored the save.
import { asText, equal, isArray, isContainer, isObject } from '../json/json';
import { spell } from './alike';
import { type Guessed, firstGuess } from './guess';

/** A sent value, and what the server shows for it. */
type Pair = [sent: unknown, shown: unknown];

const isNumber = (text: string): boolean => text !== '' && Number.isFinite(Number(text));

/** Whether a value is plain, an object, or an array, and whether some or all of an array's rows are objects. */
const kindOf = (value: unknown): string =>
  isArray(value) ? `${value.some(isContainer)} ${value.every(isContainer)}` : `${isObject(value)}`;

/** A text without its HTML tags and entities. */
const withoutHtml = (text: string): string =>
  text
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replace(/<\/?[a-z][^<>]*>|&#?\w+;|[<>\s]/g, '');

/** A value's letters and digits, without HTML. */
const lettersOf = (value: unknown): string =>
  withoutHtml(asText(value).toLowerCase()).replace(/[^\p{L}\p{M}\p{N}]/gu, '');

/** A text for an object, or ids for records. Nothing can be told from comparing those. An empty value has no kind. */
const otherKind = ([sent, shown]: Pair): true | undefined =>
  (spell(sent) !== '' && spell(shown) !== '' && kindOf(sent) !== kindOf(shown)) || undefined;

/** `[2, 1]` for `[1, 2]`. */
function sameMembers([sent, shown]: Pair): boolean | undefined {
  if (!isContainer(sent) && !isContainer(shown)) return undefined;
  const membersOf = (rows: unknown): unknown =>
    isArray(rows) && !rows.some(isContainer) && [...new Set(rows.map(spell))].sort();
  return membersOf(sent) !== false && equal(membersOf(sent), membersOf(shown));
}

/** `19.999` for `"20.00"`. Two numbers are never compared by their digits alone, since `-1.5` is not `15`. */
function rounded([sent, shown]: Pair): boolean | undefined {
  const [a, b] = [spell(sent), spell(shown)];
  if (!isNumber(a) || !isNumber(b)) return undefined;
  const decimals = Math.min(2, String(shown).split('.')[1]?.length ?? 0);
  const shownDecimals = b.split('.')[1]?.length ?? 0;
  // Half a step is allowed in both directions, because servers differ in how they round a 5.
  return (
    !Number.isInteger(Number(a)) &&
    Math.abs(Number(a) - Number(b)) <= 0.500001 / 10 ** Math.max(decimals, shownDecimals)
  );
}

/** `09:30` for `09:30:00`. */
function sameTime(pair: Pair): true | undefined {
  const [a, b] = pair.map((value) =>
    /^0?(\d\d?:\d\d)(?::00|(:\d\d))?(?:\.\d+)?$/.exec(spell(value))?.slice(1).join(),
  );
  return (a !== undefined && a === b) || undefined;
}

/** `#ff0000` for `ff0000`, and `R&D` for `R&amp;D`. A value with no letters at all, such as an emoji, is its symbols. */
function sameLetters([sent, shown]: Pair): boolean {
  const letters = lettersOf(shown);
  return letters === lettersOf(sent) && (letters !== '' || withoutHtml(spell(shown)) === '');
}

/** Whether the server may have made `shown` out of `sent`. The first guess that applies to the pair decides. */
export const findRewrite = (sent: unknown, shown: unknown): Guessed<boolean> | undefined =>
  firstGuess<Pair, boolean>([otherKind, sameMembers, rounded, sameTime, sameLetters], [sent, shown]);
