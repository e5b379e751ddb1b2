// What an input says of a text that it cannot take.
import { type Wording, wording } from '../../core/entities/messages';

/** A date lacks a part. */
export const HALF_A_DATE: Wording = /* @__PURE__ */ wording('date', 'Enter a whole date.');

/** A text is no number. */
export const NO_NUMBER: Wording = /* @__PURE__ */ wording('number', 'Enter a number.');

/** A number has more digits than JavaScript keeps. */
export const HUGE_NUMBER: Wording = /* @__PURE__ */ wording('numberTooLarge', 'Enter a smaller number.');
