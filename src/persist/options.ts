// What `persist` takes, and how that is checked.
import { assertOption } from '../core/entities/options';
import { didYouMean } from '../core/helpers/suggest';
import { isArray, isObject } from '../core/json/json';

/** What {@link persist} takes. */
export interface PersistOptions {
  /**
   * Gives the id of the user who is logged in. While it gives nothing, nothing is stored. For an app without a login,
   * pass `null` in place of the function.
   */
  user: (() => string | number | null | undefined) | null;
  /** The entities of which nothing is stored, not even drafts. */
  exclude?: readonly string[];
  /** Milliseconds for which loaded data is kept. Drafts are kept however old they are. Default: 7 days. */
  maxAge?: number;
  /** Change it when your records change their shape. That drops the stored data, and keeps the drafts. */
  version?: string | number;
  /** Hears, once, that the storage cannot be used. Default: a warning on the console. */
  onError?: (error: unknown) => void;
}

/** The default of `maxAge`. */
export const WEEK = 7 * 24 * 60 * 60 * 1000;

const NAMES = ['user', 'exclude', 'maxAge', 'version', 'onError'];

/** Throws for options that cannot work. */
export function checkPersistOptions(options: PersistOptions): void {
  assertOption(
    isObject(options) && (options.user === null || typeof options.user === 'function'),
    'persist needs to know whose data it stores: persist({ user: () => session.userId }), or user: null without a login.',
  );
  for (const name of Object.keys(options))
    assertOption(NAMES.includes(name), `"${name}" is no option of persist.${didYouMean(name, NAMES)}`);
  const { exclude = [], maxAge = WEEK, version = '', onError } = options;
  assertOption(isArray(exclude), '"exclude" of persist must be an array of entity names.');
  assertOption(
    typeof maxAge === 'number' && maxAge >= 0,
    '"maxAge" of persist must be a number of milliseconds.',
  );
  assertOption(/string|number/.test(typeof version), '"version" of persist must be a text or a number.');
  assertOption(!onError || typeof onError === 'function', '"onError" of persist must be a function.');
}
