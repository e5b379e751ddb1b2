// A warning for developers, about a save that may change another record than the one on screen.
import { findLanguageKey } from '../conventions/scope-keys';
import type { Entity } from '../entities/registry';
import type { Target } from '../entities/target';
import { recordQuery } from '../entities/urls/queries';
import type { Fields } from '../paths/json';
import { pickBy } from '../paths/objects';

const warned = new WeakSet<Entity>();

/** Warns, once for each entity, if an entry loads with a language that its save leaves out. */
export function warnOfMissingScope(target: Target): void {
  const { entity, address, kind } = target;
  const sent = recordQuery(target, kind === 'create' ? 'create' : 'update');
  const key = findLanguageKey(pickBy((address.query ?? {}) as Fields, (name) => !(name in sent)));
  if (!key || warned.has(entity)) return;
  warned.add(entity);
  console.warn(
    `Reflorp: this ${entity.name} has "${key}" in its query, but its save does not, so the server may change another ` +
      `language's text. If "${key}" chooses the record, set scope: ['${key}'] in the configuration.`,
  );
}
