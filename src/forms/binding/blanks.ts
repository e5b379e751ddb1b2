// What an empty input may mean to a schema.
import type { FormPart, StandIns } from '../../core/host';

/** What an input shows for no value: an empty text, an unticked box, or no choices. */
export type Blank = '' | false | never[] | undefined;

/** What a form registers with the record for one input. */
export interface InputPart extends FormPart {
  blank?: Blank;
  /** Whether the user has emptied it, as opposed to never having filled it in. */
  isCleared?: boolean;
}

/** The values that may stand in for an input's missing value. */
export function standInsOf({ blank, isCleared }: InputPart, missing: unknown): StandIns {
  const fills: unknown[] = missing === undefined && isCleared ? [null] : [];
  // A text that was never typed stays missing, even if an empty text would pass.
  const isUntypedText = blank === '' && missing === undefined && !isCleared;
  if (blank !== undefined && !isUntypedText) fills.push(blank);
  return {
    fills,
    mayBeAbsent: blank === undefined,
    probes: blank === undefined || isUntypedText ? [''] : [],
  };
}
