// What a create draft stands for, before the server has seen it.
import { type Target, defaultsOf, recordOf } from '../../entities/target';
import { parentFields } from '../../entities/urls/queries';
import type { Fields } from '../../json/json';
import { type Edit, applyEdits, publicEdits } from '../../merging/edits';
import type { OptimisticRow } from '../slice';
import { temporaryId } from '../temporary-ids';
import { insertionOf } from './incoming';

/** The record that a create draft with these edits stands for. */
export const newRecord = (target: Target, edits: readonly Edit[]): Fields =>
  applyEdits({ ...defaultsOf(target), ...parentFields(target) }, edits);

/** The row that shows while an optimistic create is under way. */
export function optimisticRow(target: Target, edits: readonly Edit[], id = temporaryId()): OptimisticRow {
  const value = { ...newRecord(target, publicEdits(edits)), [target.entity.idField]: id };
  return { ...insertionOf(target, id), key: recordOf(target, id).key, value, draftKey: target.key };
}
