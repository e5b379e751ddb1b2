// Finds the writes that have to do with an id, so that one write's work does not grow with the outbox.
import type { Id } from '../../core/entities/keys';
import { addAt, removeAt } from '../../core/helpers/sets';
import { temporaryIdsIn } from '../../core/slice/temporary-ids';
import { type StoredWrite, inOrder } from './format';

/** The id of a write's record. For a create, that is the id of its row. */
export const recordIdOf = ({ rowId, target }: StoredWrite): Id | undefined => rowId ?? target.id;

/** The temporary ids of the creates that have to succeed before a write. */
export const neededIds = ({ target, sent }: StoredWrite): string[] =>
  temporaryIdsIn([target, sent.map(({ value }) => value)]);

/** Files writes under some of the ids that they mention. */
export class WriteIndex {
  readonly #byId = new Map<string, Set<StoredWrite>>();

  constructor(private readonly idsOf: (stored: StoredWrite) => readonly (Id | undefined)[]) {}

  /** Files a write in place of its former version. Either may be absent. */
  replace(former: StoredWrite | undefined, next: StoredWrite | undefined): void {
    if (former) for (const id of this.idsOf(former)) removeAt(this.#byId, `${id}`, former);
    if (next) for (const id of this.idsOf(next)) addAt(this.#byId, `${id}`, next);
  }

  /** The writes under an id, in the order of saving. Records of different entities may share the id. */
  of(id: Id | undefined): StoredWrite[] {
    return [...(this.#byId.get(`${id}`) ?? [])].sort(inOrder);
  }
}
