// Remembers whose each piece of page data is: an `initialData` object, or the state of a `Hydrate`. All backends of a
// store share this, so that one's data is not used for another.
import type { Engine } from '../../engine/engine';
import type { Session } from '../../engine/session';

const byStore = new WeakMap<object, WeakMap<object, Session>>();

/** The session in which some page data was first mounted, if it has been. */
export const firstSessionOf = ({ store }: Engine, data: object): Session | undefined =>
  byStore.get(store)?.get(data);

/** Notes that some page data has mounted. */
export function markMounted({ store, session }: Engine, data: object): void {
  const sessions = byStore.get(store) ?? new WeakMap<object, Session>();
  byStore.set(store, sessions);
  if (!sessions.has(data)) sessions.set(data, session);
}
