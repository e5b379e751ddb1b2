// Lets the tabs renew a login one at a time. Many servers accept a refresh token only once, and would log the user out
// if two tabs sent it together. The turn is claimed in IndexedDB, since a page without HTTPS has no Web Locks.
import type { RenewLogin, Renewal } from '../../core/http/connection';
import { own } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import type { UserStorage } from '../storage/user-storage';

/** How many ms a tab may keep its turn. It may have been closed in the middle of it. */
const TURN_LIMIT = 15_000;

/** How many ms a waiting tab lets pass before it looks again. */
const LOOK = 50;

/** The function that renews a login in turn with the other tabs of a space. */
export function renewInTurn(storage: UserStorage): RenewLogin {
  const key: [string, string] = [storage.name, 'renewal'];
  /** The latest renewal whose token this tab has tried. */
  let tried = storage.read(['meta'], async (tx) => own(await tx.objectStore('meta').get(key), 'latest'));

  const claim = async (): Promise<'mine' | 'taken' | 'elsewhere'> => {
    const known = await tried;
    const claimed = await storage.write([], async (tx) => {
      const row = await tx.objectStore('meta').get(key);
      const latest = own(row, 'latest');
      if (Math.abs(Date.now() - Number(own(row, 'takenAt'))) < TURN_LIMIT) return 'taken';
      tried = Promise.resolve(latest);
      if (latest !== known) return 'elsewhere';
      await tx.objectStore('meta').put({ latest, takenAt: Date.now() }, key);
      return 'mine';
    });
    return claimed ?? 'mine';
  };

  return async (onUnauthorized): Promise<Renewal> => {
    let turn = await claim();
    for (; turn === 'taken'; turn = await claim()) await new Promise((resolve) => setTimeout(resolve, LOOK));
    if (turn === 'elsewhere') return turn;
    try {
      await onUnauthorized();
      tried = Promise.resolve(uniqueText(''));
      return 'renewed';
    } finally {
      const latest = await tried;
      await storage.write([], (tx) => tx.objectStore('meta').put({ latest }, key));
    }
  };
}
