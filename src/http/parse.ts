// Checks a reply's bytes and JSON for what cannot be taken as it is.
import { type Fields, MAX_DEPTH, isArray } from '../paths/json';

function strictDecoder(): TextDecoder | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true });
  } catch {
    return undefined;
  }
}

/** A body as text. `Response.text` would replace what is no UTF-8 without a word, and a save would then store that. */
export async function readText(response: Response): Promise<{ text: string; garbled?: boolean }> {
  // Some runtimes have none, and the one of others cannot be strict.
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

/** Looks through a parsed value, once for both flaws. */
export function inspect(value: unknown, flaws: Flaws = {}, depth = 0): Flaws {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) flaws.rounded = true;
  if (typeof value !== 'object' || !value) return flaws;
  if (depth > MAX_DEPTH) flaws.deep = true;
  else if (isArray(value)) for (const item of value) inspect(item, flaws, depth + 1);
  else for (const key in value) inspect((value as Fields)[key], flaws, depth + 1);
  return flaws;
}

/** Parses sound JSON so that an integer which a number cannot hold stays exact, as a string. */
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
