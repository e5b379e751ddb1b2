// What the ORM knows of a form's inputs.
import type { Target } from '../../entities/target';
import type { FieldErrors } from '../../json/errors';
import type { Path } from '../../json/path';

/** The values that may stand in for an empty input's. Each list is tried in order. */
export interface StandIns {
  /** What the user may mean, such as `false` for an unticked box. The value that the schema accepts is sent. */
  fills: unknown[];
  /** Whether the input gives `null` when it is cleared, where a schema may only know a missing key. */
  mayBeAbsent?: boolean;
  /** Values that are never sent. They only make the schema give its own message instead of a generic type error. */
  probes: unknown[];
}

/** A mounted part of a form. */
export interface FormPart {
  /** The target of the part's form, once the part is registered. */
  target?: Target;
  /** The path that it binds. */
  name?: string;
  /**
   * Set if the part shows its own error, which `draft.reason` then leaves out. The function maps each of these fields
   * to the path of the error that it shows. The part supplies it, so that apps without forms do not bundle it.
   */
  placeErrors?: (errors: FieldErrors, fields: readonly string[]) => Record<string, string>;
  /** Why the input's text could not be put into the draft. It blocks a save. */
  problem?: string;
  /** The values to try if the schema rejects the input's missing value, which is `null` or `undefined`. */
  standInsFor?: (missing: unknown) => StandIns;
  /** Whether its input has had `type="password"`. */
  isSecret?: boolean;
  /** Called when the user starts a save. The returned function is called with whether the save was refused. */
  onUserSave?: () => (isRefused: boolean) => void;
  onReset?: (path: Path) => void;
}
