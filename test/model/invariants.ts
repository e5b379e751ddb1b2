// The guarantees, as checks on a history's world.
import { deepStrictEqual, ok } from 'node:assert';
import { FIELDS, LONG_ONLY, MAX_A, REWRITTEN, plain, read } from './character';
import type { World } from './world';

export const json = (value) =>
  JSON.stringify(value, ['id', 'a', 'b', 'c', 'n', 'body', 'style', 'x', 'y', ...REWRITTEN]);

function checkRows(world: World, screen) {
  const { ids, value } = world.list;
  ok((value ?? []).every(Boolean), 'the row of a deleted note is back');
  const rows = (value ?? []).map((row) => json(row.c ?? [row.id]));
  deepStrictEqual(rows, [...new Set(rows)], 'a row is repeated');
  for (const id of world.deleted)
    ok(!ids.includes(id) && !world.note({ id }).value, `the deleted note ${id} is back`);
  const expected = ids.map((id) => json([world.note({ id }).value, world.note({ id }).draft.value]));
  deepStrictEqual(screen, expected.join(''), 'the screen is not what the store has');
}

function checkValues(world: World) {
  const { server } = world;
  for (const [token, { entry, field }] of world.typed) {
    const drafts = [entry, world.origins.get(entry.id) ?? entry].map((each) =>
      read(world.note(each).draft.value, field),
    );
    // A push or a reply may show the former value first. It takes a read to put the edit back.
    const { id, deleted } = world.note(entry);
    const isUnjudged =
      field === server.character.ignores &&
      (server.waiting.length > 0 || world.unheard.has(id) || deleted || !server.has(id));
    ok(
      drafts.includes(token) || server.accepted.has(token) || isUnjudged,
      `the typed value ${token} has vanished`,
    );
  }
  for (const { id, field, value: saved } of world.confirmed) {
    const values = server.history.get(`${id}.${field}`).map(({ value }) => value);
    // A value that the server has never held is an optimistic or a presumed one, and null may be.
    const value = read(world.note({ id }).value, field);
    const shown = world.respelt.has(`${field}=${value}`) ? -1 : values.lastIndexOf(value ?? undefined);
    ok(shown < 0 || shown >= values.indexOf(saved), `the confirmed write ${saved} is undone`);
  }
}

function checkAlarms(world: World, id) {
  const { character, history } = world.server;
  const { fieldErrors, draft } = world.note({ id });
  for (const field of Object.keys(fieldErrors)) {
    const isClamped = character.clamps && field === 'a' && draft.value.a > MAX_A;
    // If someone puts the former value back, nobody can tell that it was ever gone.
    const isPutBack = history.get(`${id}.${field}`).some(({ value, isTheirs }) => isTheirs && value === null);
    ok(
      field === character.ignores || isClamped || isPutBack,
      `the saved ${field} of ${id} is called unsaved`,
    );
  }
}

/** What holds after each step. */
export function checkStep(world: World, screen) {
  checkRows(world, screen);
  checkValues(world);
  for (const id of world.list.ids) {
    checkAlarms(world, id);
    const { value } = world.note({ id, optimistic: false });
    const theirs = world.note({ id }).conflicts;
    for (const field of FIELDS) {
      world.shown.add(`${id}.${field}=${read(value, field) ?? null}`);
      if (theirs[field]) world.shown.add(`${id}.${field}=${plain(field, theirs[field].theirs) ?? null}`);
    }
  }
  if (!world.server.character.locks) return;
  for (const { id, field, value } of world.server.overwritten)
    ok(world.waived.has(`${id}.${field}=${value}`), `their ${field} of ${id} is overwritten unseen`);
}

/** Compares the rows with the server's notes. Unless they `areLoaded`, they may lack what a short row does. */
export function checkAgainstServer(world: World, isExcused, areLoaded) {
  for (const note of world.server.notes) {
    if (!world.list.ids.includes(note.id) || isExcused(note.id)) continue;
    const { value } = world.note({ id: note.id });
    for (const field of [...FIELDS, 'c', 'v']) {
      if (!areLoaded && LONG_ONLY.includes(field) && read(value, field) === undefined) continue;
      deepStrictEqual(
        read(value, field) ?? null,
        read(note, field),
        `the ${field} of ${note.id} is not the server's`,
      );
    }
  }
}

/** Once nothing is presumed any more, what the server has not taken is an edit, and not just on screen. */
export function checkUnsaved(world: World) {
  for (const [token, { entry, field }] of world.typed) {
    const state = world.note(entry);
    if (entry.create || world.server.accepted.has(token) || !world.list.ids.includes(state.id)) continue;
    ok(read(state.changes, field) === token, `the unsaved value ${token} passes for saved`);
  }
}
