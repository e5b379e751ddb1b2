// Detects replies that would be corrupted by ordinary parsing: invalid UTF-8, huge integers and very deep nesting.
import { type Fields, MAX_DEPTH, isArray } from '../json/json';

function strictDecoder(): TextDecoder | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true });
  } catch {
    return undefined;
  }
}

/** A body's bytes, or `undefined` as soon as there are too many. */
async function readBytes(response: Response, maxBytes: number): Promise<Uint8Array | undefined> {
  // React Native and some test doubles cannot stream a body.
  const reader = (response.body as Partial<ReadableStream<Uint8Array>> | null)?.getReader?.();
  if (!reader) return new Uint8Array(await response.arrayBuffer());
  const chunks: [chunk: Uint8Array, offset: number][] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    chunks.push([part.value, size]);
    size += part.value.length;
    if (size > maxBytes) return undefined;
  }
  const bytes = new Uint8Array(size);
  for (const [chunk, offset] of chunks) bytes.set(chunk, offset);
  return bytes;
}

/**
 * Reads a body as text, unless it has more than `maxBytes`. `Response.text` would silently replace invalid UTF-8, and a
 * save would store the damage.
 */
export async function readText(
  response: Response,
  maxBytes: number,
): Promise<{ text: string; garbled?: boolean } | undefined> {
  if (response.body !== null && Number(response.headers.get('content-length')) > maxBytes) return undefined;
  // Some runtimes have no `TextDecoder`, and others do not support its `fatal` option.
  const decoder = strictDecoder();
  if (!decoder) return { text: await response.text() };
  const bytes = await readBytes(response, maxBytes);
  if (!bytes || bytes.length > maxBytes) return undefined;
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
