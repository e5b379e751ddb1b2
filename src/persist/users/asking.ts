// Asks the app who the user is, and tells it when another tab has changed that.
import { runCallback } from '../../core/helpers/callbacks';
import { inDevelopment } from '../../core/helpers/development';
import type { PersistOptions } from '../options';
import { spaceOf } from '../storage/format';

/** The space of the user that `user()` gives now, if any. Whatever goes wrong is passed to `report`. */
export function askForSpace(
  { user }: PersistOptions,
  baseUrl: string,
  report: (error: unknown) => void,
): string | undefined {
  if (!user) return spaceOf(baseUrl, null);
  let id;
  try {
    id = user();
  } catch (error) {
    report(error);
  }
  if (id == null || id === '') return undefined;
  if (typeof id === 'string' || typeof id === 'number') return spaceOf(baseUrl, `${id}`);
  report(new TypeError('The "user" of persist has to give an id, which is a text or a number.'));
  return undefined;
}

function warnOfHold(): void {
  console.warn(
    'Reflorp: another tab has logged in or out, so this tab stores no data and sends nothing by itself until it calls ' +
      "client.reset() or its user is back. Use persist's onUserChange to reload the page. If each tab has a login of " +
      'its own, set loginPerTab: true.',
  );
}

/** Tells the app that this tab is held. */
export function tellOfHold({ onUserChange }: PersistOptions): void {
  // The app may well reset the client, which must not happen in the middle of an action.
  if (onUserChange) queueMicrotask(() => runCallback(onUserChange));
  else inDevelopment(() => process.env.NODE_ENV !== 'production' && warnOfHold());
}
