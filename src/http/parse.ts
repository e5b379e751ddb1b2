// Detects replies that would be corrupted by ordinary parsing: invalid UTF-8, huge integers and very deep nesting.
import { type Fields, MAX_DEPTH, isArray } from '../paths/json';

function strictDecoder(): TextDecoder | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true });
  } catch {
    return undefined;
  }
}

/** Reads a body as text. `Response.text` would silently replace invalid UTF-8, and a save would store the damage. */
export async function readText(response: Response): Promise<{ text: string; garbled?: boolean }> {
  // Some runtimes have no `TextDecoder`, and others do not support its `fatal` option.
  const decoder = strictDecoder();
  if (!decoder) return { text: await response.text() };
  const bytes = await response.arrayBuffer();
  try {
    return { text: decoder.decode(bytes) };
  } catch {
    return { text: new TextDecoder().decode(bytes), garbled: true };
  }
}

/** `deep`: it nests past the limit. `rounded`: it has a number so large that digits may be lost. */
export type Flaws = Partial<Record<'deep' | 'rounded', true>>;

/** Looks for both flaws in one pass over a parsed value. */
export function inspect(value: unknown, flaws: Flaws = {}, depth = 0): Flaws {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) flaws.rounded = true;
  if (typeof value !== 'object' || !value) return flaws;
  if (depth > MAX_DEPTH) flaws.deep = true;
  else if (isArray(value)) for (const item of value) inspect(item, flaws, depth + 1);
  else for (const key in value) inspect((value as Fields)[key], flaws, depth + 1);
  return flaws;
}

/** Parses valid JSON, and turns each integer that is too large for a number into a string, so that it stays exact. */
export function parseExactly(text: string): unknown {
  let inString = false;
  return JSON.parse(
    text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
      if (token === '"') inString = !inString;
      return !inString && /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token))
        ? `"${token}"`
        : token;
    }),
  );
}
