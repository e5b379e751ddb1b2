// Says what has become of each path that a save has sent.
import { type Outcome, classify } from '../../core/entities/fields/outcomes';
import type { Target } from '../../core/entities/target';
import type { Host } from '../../core/host';
import type { Trace } from '../../core/http/connection';
import type { Fields } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { confirmedValue, presumedOf } from '../../core/slice/selectors';

/** The outcome of each sent path, by its dotted name. */
export function verdictOf(
  { slice }: Host,
  { entity, key }: Target,
  { checks, secrets }: Parameters<Trace['saved']>[0],
  shown: Fields,
): Record<string, Outcome> {
  // After a read-back, `shown` is the stored record. That has the sent value where the server has shown none.
  const unseen = shown === confirmedValue(slice, key) ? presumedOf(slice, key) : [];
  const outcomes = checks.map((check): [string, Outcome] => {
    const outcome = classify(entity, check, shown);
    return [check.path.join('.'), outcome === 'saved' && touches(unseen, check.path) ? 'unseen' : outcome];
  });
  return Object.fromEntries([
    ...outcomes,
    ...secrets.map((path): [string, Outcome] => [path.join('.'), 'unchecked']),
  ]);
}
