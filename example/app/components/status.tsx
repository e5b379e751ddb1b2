// The states that every page has: loading, failed, and more to load.
import type { EntityListState, EntityState } from 'reflorp';

type Loadable = Pick<EntityState<unknown, unknown>, 'pending' | 'rejected' | 'reason' | 'refresh'>;

export function Status({ of: state }: { of: Loadable }) {
  if (state.pending)
    return (
      <p role="status" className="placeholder">
        Loading…
      </p>
    );
  if (!state.rejected) return null;
  return (
    <p role="alert" className="alert">
      <span>{state.reason}</span>
      <button onClick={state.refresh}>Try again</button>
    </p>
  );
}

export function Problem({ children }: { children: string | null }) {
  return (
    children && (
      <p role="alert" className="alert">
        {children}
      </p>
    )
  );
}

export function LoadMore({ of: list }: { of: EntityListState<unknown, unknown> }) {
  if (!list.ids.length) return null;
  return (
    <footer className="paging">
      <span>
        {list.ids.length} of {list.total}
      </span>
      {list.hasMore && (
        <button onClick={list.more} aria-busy={list.refreshing}>
          Load more
        </button>
      )}
    </footer>
  );
}
