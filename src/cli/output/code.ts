// Spells values as TypeScript. Whatever comes from a document goes through here, so that it stays text.

/** How long a line may be before a list is broken up. */
const WIDTH = 100;

/** A text as a string literal. Characters that cannot be seen are spelt out. */
export function quote(text: string): string {
  const spelt = (character: string): string => `\\u{${(character.codePointAt(0) as number).toString(16)}}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, spelt)}'`;
}

/** A name as an object's key. */
export const keyOf = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name));

/** Some lines, one level further in. */
export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** An object literal, on one line if that is short. */
export function objectOf(entries: readonly string[], room = WIDTH - 30): string {
  const line = entries.length ? `{ ${entries.join(', ')} }` : '{}';
  return line.length <= room && !line.includes('\n')
    ? line
    : `{\n${indent(entries.map((entry) => `${entry},`).join('\n'))}\n}`;
}

/** An array of string literals. */
export const listOfTexts = (texts: readonly string[]): string => `[${texts.map(quote).join(', ')}]`;

/** A description as a doc comment, with its line end. It is empty if there is no description. */
export function commentOf(description: unknown): string {
  if (typeof description !== 'string') return '';
  // `@` could start a directive such as `@ts-ignore`, and `*/` would end the comment.
  const text = description
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .replace(/\*(?=\/)/g, '*\\')
    .replace(/(^|[\s*/{])@/g, '$1\\@')
    .trim();
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - 10}}(?= |$)|\\S+`, 'gu')) ?? [];
  if (lines.length < 2) return text && `/** ${text} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;
}
