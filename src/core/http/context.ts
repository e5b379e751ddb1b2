// Describes a request for a target, also to the functions of its dialect.
import type { DialectContext } from '../entities/dialect';
import { type Spelling, toWire } from '../entities/spelling';
import type { Target } from '../entities/target';
import { type Query, withBase } from '../entities/urls/query';
import { isFlatCreate, pathOf } from '../entities/urls/url';
import type { Fields } from '../json/json';

/** A request for a target. */
export interface EntityRequest {
  kind: 'single' | 'list' | 'create' | 'update' | 'del' | 'call';
  /** A record's fields, which the dialect may wrap. */
  fields?: Fields;
  body?: unknown;
  /** The stored record. */
  known?: Fields;
  method: string;
  url: string;
  query?: Query;
  etag?: string;
  /** How the server spells the stored record's keys. */
  spelling?: Spelling;
}

/** The context that a dialect's functions get for a request. */
export function contextOf(target: Target, request: Partial<EntityRequest>): DialectContext {
  const { entity, id, parent } = target;
  const { method = 'GET', query = {}, known, spelling } = request;
  const { name, plural, idField, options } = entity;
  const url = parent && isFlatCreate(target) && withBase(options.baseUrl ?? '', pathOf(parent));
  return {
    entity: name,
    plural,
    idField,
    id,
    parentId: parent?.id,
    ...(url && { parent: { entity: parent.entity.name, plural: parent.entity.plural, url } }),
    ...(known && { record: toWire(entity, known, spelling) }),
    ...(entity.relations && { relations: entity.relations.describe(request.fields) }),
    query,
    method,
  };
}
