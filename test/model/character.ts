// The ways in which real servers misbehave. Each history draws one combination.
import fc from 'fast-check';

/** The fields that a server may rewrite into the value that they had before. */
export const REWRITTEN = ['price', 'html', 'slug', 'list', 'owner'];
/** `b` is a text, `n` may be null, and a short row lacks `body` and `style.y`. */
export const FIELDS = ['a', 'b', 'n', 'body', 'style.x', 'style.y', ...REWRITTEN];

export const LONG_ONLY = ['body', 'style.y'];
export const MAX_A = 1000;

export const characters = fc
  .record({
    answers: fc.constantFrom('record', '204', 'id', 'before'),
    ignores: fc.constantFrom(null, null, null, 'a', 'b', 'body', 'style.x', ...REWRITTEN),
    clamps: fc.boolean(),
    normalises: fc.boolean(),
    omitsNulls: fc.boolean(),
    shortRows: fc.boolean(),
    locks: fc.boolean(),
    rounds: fc.boolean(),
    escapes: fc.boolean(),
    slugifies: fc.boolean(),
    sorts: fc.boolean(),
    // With `both`, only a single load has the object.
    showsOwnerAs: fc.constantFrom('id', 'object', 'both'),
  })
  // An id that is ignored beside an object cannot be noticed, as the manual says.
  .map((character) => (character.ignores === 'owner' ? { ...character, showsOwnerAs: 'id' } : character));

/** A value in the form that the model compares: the list as a text, and the owner as its id. */
export const plain = (field, value) =>
  field === 'list' ? value?.toString() : field === 'owner' ? (value?.id ?? value) : value;

export const read = (record, field) =>
  plain(
    field,
    field.split('.').reduce((value, key) => value?.[key], record),
  );

/** A field's value that no other token gives. */
export const valueFor = (field, token) =>
  ({
    price: token + 0.25,
    html: `R&D ${token}`,
    slug: `sale-${token}`,
    list: `${token + 1e6},${token}`,
    owner: token,
  })[field];

/** A compared value as a request or a reply has it. */
export const spelt = (field, value) => (field === 'list' ? value.split(',').map(Number) : value);

/** Another way to write a value that is on screen, which a server may turn back into that value. */
export function respell(field, shown) {
  if (field === 'price') return shown + 0.001;
  if (field === 'html') return shown.replace('&amp;', '&');
  if (field === 'slug') return `${shown}!`;
  return field === 'list' ? shown.toReversed() : (shown.id ?? { id: shown });
}

/** What the server stores for a value that it takes. */
export function normalise({ clamps, normalises, rounds, escapes, slugifies, sorts }, field, value) {
  if (rounds && field === 'price') return Number(value.toFixed(2));
  if (escapes && field === 'html') return value.replace(/&(?!amp;)/g, '&amp;');
  if (slugifies && field === 'slug') return value.replace(/[^\w-]/g, '');
  if (sorts && field === 'list')
    return spelt(field, value)
      .sort((a, b) => a - b)
      .toString();
  if (clamps && field === 'a') return Math.min(value, MAX_A);
  return normalises && field === 'b' ? value.trim().toLowerCase() : value;
}

/** A note as it arrives by a single `load`, as a list's `row`, in a `write`'s reply or by a `push`. */
export function present({ omitsNulls, shortRows, showsOwnerAs }, note, way) {
  const shown = { ...structuredClone(note), list: spelt('list', note.list) };
  if (showsOwnerAs === 'object' || (showsOwnerAs === 'both' && way === 'load'))
    shown.owner = { id: note.owner, name: `User ${note.owner}` };
  if (omitsNulls && way !== 'push' && shown.n === null) delete shown.n;
  if (shortRows && way === 'row') {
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
  return [status, present(character, character.answers === 'before' ? (before ?? note) : note, 'write')];
}
