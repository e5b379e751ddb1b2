// A target as JSON, so that another tab or a later page can find the same record.
import type { Id, KeyKind } from '../../core/entities/keys';
import { type Target, place } from '../../core/entities/target';
import type { Query } from '../../core/entities/urls/query';
import type { Host } from '../../core/host';
import { isObject } from '../../core/json/json';

/** What names a target. */
export interface StoredTarget {
  entity: string;
  kind: KeyKind;
  id?: Id;
  scope?: Query;
  query?: Query;
  draftKey?: Id;
  parent?: StoredTarget;
}

/** A target as JSON. */
export const storedTarget = ({ entity, kind, id, scope, address, parent }: Target): StoredTarget =>
  JSON.parse(
    JSON.stringify({
      entity: entity.name,
      kind,
      id,
      scope,
      query: address.query,
      draftKey: kind === 'create' ? address.draftKey : undefined,
      parent: parent && storedTarget(parent),
    }),
  ) as StoredTarget;

/** The target that was kept, unless its entity or a parent's is no longer declared. */
export function openTarget(host: Host, stored: StoredTarget): Target | undefined {
  const entity = isObject(stored) ? host.entities.get(stored.entity) : undefined;
  const parent = entity && stored.parent && openTarget(host, stored.parent);
  if (!entity || (stored.parent && !parent)) return undefined;
  const { kind, id, scope, query, draftKey } = stored;
  return place({ entity, kind, id, scope, parent, address: { id, query, draftKey } });
}
