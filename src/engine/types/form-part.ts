// What the ORM knows of a form's inputs.
import type { Target } from '../../entities/target';
import type { FieldErrors } from '../../paths/errors';
import type { Path } from '../../paths/path';

/** The values that may stand in for an empty input's. Each list is tried in order. */
export interface StandIns {
  /** What the user may mean, such as `false` for an unticked box. The value that the schema accepts is sent. */
  fills: unknown[];
  /** What only makes the schema give its own message, in the place of a complaint about a type. */
  probes: unknown[];
}

/** A mounted part of a form. */
export interface FormPart {
  /** What its form shows, once it is registered. */
  target?: Target;
  /** The path that it binds. */
  name?: string;
  /**
   * Set if it shows its path's error, which `draft.reason` then leaves out. For each such field, the function gives
   * the path of the error that the field shows. Forms bring it along, so that an app without forms does not pay for it.
   */
  placeErrors?: (errors: FieldErrors, fields: readonly string[]) => Record<string, string>;
  /** Why its text could not be put into the draft. It blocks a save. */
  problem?: string;
  /** What to offer a schema that refuses its missing value, which is `null` or `undefined`. */
  standInsFor?: (missing: unknown) => StandIns;
  /** Whether its input has had `type="password"`. */
  isSecret?: boolean;
  /** Hears that the user has started a save, and gives what hears whether that was refused. */
  onUserSave?: () => (isRefused: boolean) => void;
  onReset?: (path: Path) => void;
}
