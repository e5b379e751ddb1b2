// What a history draws: the character of its server and browser, and steps that suit that character.
import fc from 'fast-check';
import { FIELDS } from './texts';

/** How often each step comes in any history. */
const WEIGHTS = {
  create: 5, edit: 6, delete: 2, settle: 4, process: 2, deliver: 6, deliverAll: 8, fail: 3, loseReply: 3,
  outage: 3, wait: 4, theirEdit: 3, lapse: 1, die: 2,
}; // prettier-ignore

/** The troubles that a history may have, each with the weights that it adds. */
const TROUBLES = {
  /** Two users log in and out. Each tab holds its own token, and all tabs share the user's id. */
  tokens: { logIn: 5, logOut: 1, typeMemo: 2, focus: 1, cut: 1, flow: 2 },
  /** All tabs share the cookie, and each has its own copy of the user's id. */
  cookies: { logIn: 5, logOut: 1, typeMemo: 2, focus: 1, cut: 1, flow: 2 },
  /** All tabs share both. */
  sharedLogin: { logIn: 4, logOut: 1, typeMemo: 2, focus: 1, cut: 2, flow: 4 },
  openDrafts: { type: 8, saveDraft: 6, cut: 2, flow: 4 },
  defaults: { create: 2, edit: 4, flow: 2 },
  lag: { lag: 4, toggle: 16, cut: 4, flow: 4 },
  proxy: { proxy: 6, saveAgain: 4, delete: 3, cut: 2, flow: 5 },
  shortRows: { create: 2, theirTwin: 6, flow: 2 },
  jumpingClock: { jump: 6, cut: 2, flow: 5 },
  fullDisk: { fill: 3, flow: 2 },
  crashes: { crash: 3, type: 5, saveDraft: 5, flow: 4 },
};

const LOGINS = ['tokens', 'cookies', 'sharedLogin'];
const OTHERS = Object.keys(TROUBLES).filter((name) => !LOGINS.includes(name));

const anyTroubles = fc
  .tuple(fc.subarray(LOGINS, { maxLength: 1 }), fc.subarray(OTHERS, { maxLength: 4 }))
  .map((lists) => lists.flat());

function stepsFor(troubles) {
  const weights = [WEIGHTS, ...troubles.map((name) => TROUBLES[name])].flatMap(Object.entries);
  const step = fc.record({
    kind: fc.oneof(...weights.map(([kind, weight]) => ({ arbitrary: fc.constant(kind), weight }))),
    tab: fc.nat(1),
    index: fc.nat(11),
    pause: fc.nat(11),
    field: fc.constantFrom(...FIELDS.filter((field) => field !== 'tags' || troubles.includes('defaults'))),
    flag: fc.boolean(),
  });
  return fc.array(step, { maxLength: 50, size: 'max' });
}

/** Histories with just these troubles, or with any. */
export const historiesWith = (only?: string[]) =>
  (only ? fc.constant(only) : anyTroubles).chain((troubles) =>
    fc.record({
      character: fc.record({
        seed: fc.noShrink(fc.integer({ min: 1, max: 1e9 })),
        hasKeys: fc.boolean(),
        isTerse: fc.boolean(),
        startsOffline: fc.boolean(),
        ...Object.fromEntries(troubles.map((name) => [name, fc.constant(true)])),
      }),
      steps: stepsFor(troubles),
    }),
  );

export const hasLogins = (character) => LOGINS.some((name) => character[name]);

export const pick = (items, index) => items[index % items.length];
