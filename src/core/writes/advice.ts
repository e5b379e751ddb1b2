// Warnings for developers, about saves.
import { findLanguageKey } from '../conventions/scope-keys';
import { isWholeUnloaded } from '../engine/origins';
import type { Turn } from '../engine/types/write';
import type { Failure } from '../entities/failure';
import type { Entity } from '../entities/registry';
import type { Target } from '../entities/target';
import { recordQuery } from '../entities/urls/queries';
import { pickBy } from '../helpers/objects';
import type { Fields } from '../json/json';
import { isLoadedAlone } from '../slice/selectors';
import { storedAt } from './turn';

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

/** Suggests `updateMethod` if the server does not take the default method at a URL that it has answered a GET for. */
export function suggestUpdateMethod(turn: Turn, { status, method, url }: Failure): void {
  const { engine, target, kind } = turn;
  const hasLoaded = isLoadedAlone(storedAt(turn)) && !isWholeUnloaded(engine, target.key);
  if (
    kind !== 'update' ||
    !hasLoaded ||
    target.entity.options.dialect?.updateMethod ||
    (status !== 404 && status !== 405)
  )
    return;
  console.warn(
    `Reflorp: ${method} ${url} gave ${status}, though a GET has worked. Unless the record is gone by now, ` +
      "the server may want another method. Set the dialect's updateMethod to 'PUT' or 'POST'.",
  );
}
