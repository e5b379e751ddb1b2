// Parses a reply's JSON without losing digits.

/** Like `JSON.parse`, but an integer that a number cannot hold stays exact, as a string. */
export function parseJson(text: string): unknown {
  // Parsing first keeps broken JSON, such as an unclosed string, away from the scan below.
  const value: unknown = JSON.parse(text);
  if (!/[:,[]\s*-?\d{16}/.test(text)) return value;
  let inString = false;
  return JSON.parse(
    text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
      if (token === '"') inString = !inString;
      return !inString && /^-?\d+$/.test(token) && !Number.isSafeInteger(+token) ? `"${token}"` : token;
    }),
  );
}
