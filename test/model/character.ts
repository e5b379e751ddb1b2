// The ways in which real servers misbehave. Each history draws one combination.
import fc from 'fast-check';

/** `b` is a text, `n` may be null, and a short row lacks `body` and `style.y`. */
export const FIELDS = ['a', 'b', 'n', 'body', 'style.x', 'style.y'];
export const LONG_ONLY = ['body', 'style.y'];
export const MAX_A = 1000;

export const characters = fc.record({
  answers: fc.constantFrom('record', '204', 'id', 'before'),
  ignores: fc.constantFrom(null, null, 'a', 'b', 'body', 'style.x'),
  clamps: fc.boolean(),
  normalises: fc.boolean(),
  omitsNulls: fc.boolean(),
  shortRows: fc.boolean(),
  locks: fc.boolean(),
});

export const read = (record, field) => field.split('.').reduce((value, key) => value?.[key], record);

/** What the server stores for a value that it takes. */
export function normalise({ clamps, normalises }, field, value) {
  if (clamps && field === 'a') return Math.min(value, MAX_A);
  return normalises && field === 'b' ? value.trim().toLowerCase() : value;
}

/** A note as a reply has it. */
export function present({ omitsNulls, shortRows }, note, isRow = false) {
  const shown = structuredClone(note);
  if (omitsNulls && shown.n === null) delete shown.n;
  if (shortRows && isRow) {
    delete shown.body;
    delete shown.style.y;
  }
  return shown;
}

/** The status and the body with which a write is answered. */
export function answerWrite(character, note, before) {
  const status = before ? 200 : 201;
  if (character.answers === '204' && before) return [204];
  if (character.answers === '204' || character.answers === 'id') return [status, { id: note.id }];
  return [status, present(character, character.answers === 'before' ? (before ?? note) : note)];
}
