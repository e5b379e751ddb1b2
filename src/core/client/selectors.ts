// Selectors for `useSelector` and for thunks.
import { createSelectorCreator, lruMemoize, weakMapMemoize } from 'reselect';
import { withRelated } from '../engine/relations';
import type { Configuration } from '../entities/configuration';
import { configure } from '../entities/registry';
import { type Address, locate } from '../entities/target';
import { type Fields, equal } from '../json/json';
import { relocate } from '../slice/aliases';
import type { ReflorpState } from '../slice/reducer';
import { shownData } from '../slice/rows';
import { type Slice, emptySlice } from '../slice/slice';
import { liveSlice } from '../slice/stored/open';
import type { EntityName, ListName, RecordOf } from './register';

/** Reads what the store has, with optimistic writes and without drafts. Equal data keeps its reference. */
export interface Selectors {
  /** A record, or `null`. */
  selectEntity: <N extends EntityName>(
    state: { reflorp: ReflorpState },
    name: N,
    entry?: Address,
  ) => RecordOf<N> | null;
  /** A list's records, or `null`. */
  selectList: <N extends ListName>(
    state: { reflorp: ReflorpState },
    name: N,
    entry?: Address,
  ) => RecordOf<N>[] | null;
}

/**
 * How many targets keep a memoised selector. A target that has dropped out gets an equal value with a new reference.
 */
const REMEMBERED = 1000;

/**
 * Makes selectors for a configuration. They load nothing, and do not keep data from being collected.
 * @example useSelector((state) => selectEntity(state, 'board', { id }))
 */
export function createSelectors(configuration: Configuration): Selectors {
  const registry = configure(new Map(), configuration);
  // The reducer converts a persisted slice only at the next action, so a selector may have to convert it first.
  const opened = weakMapMemoize((stored: ReflorpState) => liveSlice(stored));
  const createSelector = createSelectorCreator({
    memoize: lruMemoize,
    memoizeOptions: { resultEqualityCheck: (a: unknown, b: unknown) => equal(a, b) },
    argsMemoize: lruMemoize,
  });
  const selectors = new Map<string, (slice: Slice) => Fields | Fields[] | null>();

  const select =
    (list: boolean) =>
    (state: { reflorp: ReflorpState }, name: string, entry: Address = {}): unknown => {
      const slice = opened(state.reflorp);
      const asked = locate(registry, name, entry, undefined, list);
      const target = relocate(asked, undefined, slice.aliases);
      const { key, collection } = target;
      const selector =
        selectors.get(key) ??
        createSelector(
          [
            (slice: Slice) => slice.records,
            (slice: Slice) => slice.lists,
            (slice: Slice) => slice.writes,
            (slice: Slice) => slice.aliases,
          ],
          (records, lists, writes, aliases) => {
            const part = { ...emptySlice(), records, lists, writes, aliases };
            return withRelated({ slice: part, target }, shownData(part, key, collection)) ?? null;
          },
        );
      selectors.delete(key);
      selectors.set(key, selector);
      if (selectors.size > REMEMBERED) selectors.delete(selectors.keys().next().value as string);
      return selector(slice);
    };
  return {
    selectEntity: select(false) as Selectors['selectEntity'],
    selectList: select(true) as Selectors['selectList'],
  };
}
