// Makes, finds and replaces the ids that optimistic rows have until the server has answered.
import { type Id, TEMPORARY, isTemporary } from '../entities/keys';
import type { RealIds } from '../entities/target';
import { isContainer } from '../json/json';
import { uniqueText } from '../json/marks';

const TEMPORARY_ID = new RegExp(`^${TEMPORARY}[a-z\\d]+$`);

/** The temporary ids anywhere in a value. An app may put one into any field, and not only into a relation. */
export function temporaryIdsIn(value: unknown): string[] {
  if (isContainer(value)) return Object.values(value).flatMap(temporaryIdsIn);
  return typeof value === 'string' && TEMPORARY_ID.test(value) ? [value] : [];
}

/** A value with real ids in place of its temporary ids, where those are known. */
export function withRealIds<T>(value: T, realIds: RealIds): T {
  if (!temporaryIdsIn(value).some((id) => realIds.has(id))) return value;
  return JSON.parse(JSON.stringify(value), (_, each: Id) =>
    isTemporary(each) && realIds.has(each) ? realIds.get(each) : each,
  ) as T;
}

/** An id for an optimistic row. */
export const temporaryId = (): string => uniqueText(TEMPORARY);
