// A target as JSON, so that another tab or a later page can find the same record.
import type { Engine } from '../../core/engine/engine';
import type { Id, KeyKind } from '../../core/entities/keys';
import { type Target, place } from '../../core/entities/target';
import type { Query } from '../../core/entities/urls/query';
import { isObject } from '../../core/json/json';

/** What names a target. */
export interface KeptTarget {
  entity: string;
  kind: KeyKind;
  id?: Id;
  scope?: Query;
  query?: Query;
  draftKey?: Id;
  parent?: KeptTarget;
}

/** A target as JSON. */
export const keptTarget = ({ entity, kind, id, scope, address, parent }: Target): KeptTarget =>
  JSON.parse(
    JSON.stringify({
      entity: entity.name,
      kind,
      id,
      scope,
      query: address.query,
      draftKey: kind === 'create' ? address.draftKey : undefined,
      parent: parent && keptTarget(parent),
    }),
  ) as KeptTarget;

/** The target that was kept, unless its entity or a parent's is no longer declared. */
export function openTarget(engine: Engine, kept: KeptTarget): Target | undefined {
  const entity = isObject(kept) ? engine.entities.get(kept.entity) : undefined;
  const parent = entity && kept.parent && openTarget(engine, kept.parent);
  if (!entity || (kept.parent && !parent)) return undefined;
  const { kind, id, scope, query, draftKey } = kept;
  return place({ entity, kind, id, scope, parent, address: { id, query, draftKey } });
}
