// What the ORM knows of a form's inputs.
import type { Target } from '../../entities/target';
import type { FieldErrors } from '../../json/errors';
import type { Fields } from '../../json/json';
import type { Path } from '../../json/path';
import type { Issue } from '../../json/standard-schema';

/** A path without a value, and the stand-in values to try in order if the schema requires one. */
export interface Gap {
  path: Path;
  values: unknown[];
  /** Whether a schema's errors call for the next value. */
  isMissed(errors: Record<string, Issue>): boolean;
  /** Its values are tried only when no other gap has any to try. */
  isLastResort?: boolean;
  /** Hears of each value that is tried, with the errors that have called for it. */
  onTry?(value: unknown, errors: Record<string, Issue>): void;
}

/** What a schema has said of a record with stand-ins. */
export interface SchemaResult {
  errors: Record<string, Issue>;
  /** What the schema was finally given. `output` is its result, if it found no error. */
  input: Fields;
  output: unknown;
  /** Gives a record the values that the schema requires for its empty inputs. Those are sent with a save. */
  fill?: (record: Fields) => Fields;
}

/** The gaps of a form, for one run of a schema. */
export interface FormGaps {
  gaps: Gap[];
  /** Takes out of the result what only the stand-ins have put there. */
  finish(result: SchemaResult): SchemaResult;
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
  /**
   * Set on an input. The function finds the gaps that a form's empty inputs leave in a record. The part supplies it, so
   * that apps without forms do not bundle it.
   */
  findGaps?: (record: Fields, inputs: readonly [Path, FormPart][]) => FormGaps;
  /** Whether its input has had `type="password"`. */
  isSecret?: boolean;
  /** Called when the user starts a save. The returned function is called with whether the save was refused. */
  onUserSave?: () => (isRefused: boolean) => void;
  onReset?: (path: Path) => void;
}
