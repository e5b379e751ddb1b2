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
  /**
   * Is called when another tab logs in or out. This tab then stores no data and sends nothing by itself, until it has
   * confirmed a user again. Reloading the page does that, and so does `client.reset()`.
   */
  onUserChange?: () => void;
  /** Says that each tab has a login of its own, so that another user's login concerns no other tab. Default: off. */
  loginPerTab?: boolean;
  /** Hears, once, that the storage cannot be used. Default: a warning on the console. */
  onError?: (error: unknown) => void;
}

/** The default of `maxAge`. */
export const WEEK = 7 * 24 * 60 * 60 * 1000;

const NAMES = ['user', 'exclude', 'maxAge', 'version', 'onUserChange', 'loginPerTab', 'onError'];

/** Throws for options that cannot work. */
export function checkPersistOptions(options: PersistOptions): void {
  assertOption(
    isObject(options) && (options.user === null || typeof options.user === 'function'),
    'persist needs to know whose data it stores: persist({ user: () => session.userId }), or user: null without a login.',
  );
  for (const name of Object.keys(options))
    assertOption(NAMES.includes(name), `"${name}" is no option of persist.${didYouMean(name, NAMES)}`);
  const { exclude = [], maxAge = WEEK, version = '', loginPerTab = false } = options;
  assertOption(isArray(exclude), '"exclude" of persist must be an array of entity names.');
  assertOption(
    typeof maxAge === 'number' && maxAge >= 0,
    '"maxAge" of persist must be a number of milliseconds.',
  );
  assertOption(/string|number/.test(typeof version), '"version" of persist must be a text or a number.');
  assertOption(typeof loginPerTab === 'boolean', '"loginPerTab" of persist must be true or false.');
  for (const name of ['onUserChange', 'onError'] as const)
    assertOption(
      !options[name] || typeof options[name] === 'function',
      `"${name}" of persist must be a function.`,
    );
}
