'use client';
// Reads an endpoint that is no entity, by treating it as a singleton whose one record is the reply.
import type { Core } from '../core/client/core';
import { bareEntity } from '../core/client/endpoint';
import { declareEntity } from '../core/engine/engine';
import type { Entry } from '../core/engine/types/entry';
import type { Configuration } from '../core/entities/configuration';
import type { Entity } from '../core/entities/registry';
import { type Target, targetAt } from '../core/entities/target';
import type { Query } from '../core/entities/urls/query';
import { endpointPath } from '../core/entities/urls/url';
import type { Fields } from '../core/json/json';
import type { EntityState } from '../core/observers/entity-state';
import type { State } from '../core/observers/state';
import { useEntry } from './hooks';

/** What {@link useRequest} returns. The properties are those of a record's state. */
export type RequestState<T> = Pick<
  EntityState<unknown, T | null>,
  | 'value'
  | 'pending'
  | 'refreshing'
  | 'loading'
  | 'fulfilled'
  | 'rejected'
  | 'settled'
  | 'reason'
  | 'error'
  | 'failure'
  | 'refresh'
>;

/** The one entity of a client that stands for all its endpoints. No declared name can collide with it in a key. */
const endpointEntities = new WeakMap<Core, Entity>();

function endpointEntityOf(core: Core): Entity {
  const known = endpointEntities.get(core);
  if (known) return known;
  const getUrl: Configuration['getUrl'] = ({ query }) =>
    endpointPath(entity, query.path as string, (query.query ?? {}) as Query);
  const entity: Entity = {
    ...bareEntity('', core.configuration),
    isEndpoint: true,
    // A mounted request has to use a new token or `baseUrl`, as declared entities do.
    get options() {
      return { ...core.configuration, singleton: true, scope: undefined, getUrl };
    },
  };
  endpointEntities.set(core, entity);
  // Garbage collection looks up an entity's `gcTime` there.
  declareEntity(core.engine, entity.name, entity);
  return entity;
}

const locateEndpoint = (core: Core, _: string, entry: Entry): Target =>
  targetAt(endpointEntityOf(core), 'record', entry);

const bodyIn = ({ body }: Fields): unknown => body;

/**
 * Loads an endpoint that is no entity. `value` is the whole body of the reply, and `T` is what you expect that to be.
 * Components that ask for the same path and query share one request. While `path` is `null`, nothing is fetched.
 * @example const tags = useRequest<{ tags: string[] }>('/tags')
 */
export function useRequest<T = unknown>(
  path: string | null | undefined,
  { query }: { query?: object } = {},
): RequestState<T> {
  const entry: Entry = { query: { path, query }, load: path != null, then: bodyIn };
  return useEntry('', entry, false, undefined, locateEndpoint) as State<T | null>;
}
