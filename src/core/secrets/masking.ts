// Keeps secrets out of what comes back: error messages, a schema's output and a save's reply.
import type { Engine } from '../engine/engine';
import type { Refusal } from '../entities/failure';
import type { Fields } from '../json/json';
import { SECRET, isMark, marksIn } from '../json/marks';
import { type Path, getIn, mapLeaves } from '../json/path';
import { secretsOf } from './holding';

/** A short secret would be found in ordinary words, so it is masked only where it stands alone or in quotes. */
function patternOf(secret: string): RegExp {
  const text = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(secret.length > 3 ? `()${text}` : `(^|["'])${text}(?=["']|$)`, 'g');
}

/** Masks any secret that a server or a schema has quoted in field errors or in a refusal. */
export function maskSecrets<T extends Refusal | Refusal['fieldErrors']>(engine: Engine, said: T): T {
  const texts = [...secretsOf(engine).values()].map((secret) => `${secret as string}`.trim());
  const patterns = texts
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map(patternOf);
  // Programs read a failure's kind, method, URL and code, so those stay as they are.
  const isProse = (path: Path): boolean =>
    !/^(failure,(kind|method|url)|(fieldErrors,.*,)?code)$/.test(path.join());
  return mapLeaves(said, (leaf, path) =>
    typeof leaf === 'string' && isProse(path)
      ? patterns.reduce((text, pattern) => text.replace(pattern, '$1•••'), leaf)
      : leaf,
  );
}

/**
 * Returns a function that removes a save's secrets from a record before the record is stored. `typed` has the draft's
 * fields with the secrets' marks, and `sent` has the values that were sent for them.
 */
export function concealerFor(engine: Engine, typed: Fields, sent: Fields): (record: Fields) => Fields {
  const values = marksIn(SECRET, typed).flatMap(([path, mark]) => [
    secretsOf(engine).get(mark),
    getIn(sent, path),
  ]);
  // A schema or a server may repeat a secret in another field.
  const isSecret = (leaf: unknown, mine: unknown): boolean =>
    values.includes(leaf) && (isMark(SECRET, mine) || (typeof leaf === 'string' && leaf !== mine));
  return (record) =>
    values.length
      ? mapLeaves(record, (leaf, path) => (isSecret(leaf, getIn(typed, path)) ? undefined : leaf))
      : record;
}
