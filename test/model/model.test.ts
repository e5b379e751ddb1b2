// Random histories. Set HISTORIES and SEED for a longer or another run.
import fc from 'fast-check';
import * as ordering from '../../src/core/ordering/attempts';
import * as rewrites from '../../src/core/conventions/rewrites';
import * as basis from '../../src/core/writes/basis';
import { takeLogs } from '../support/console';
import { FIELDS, characters } from './character';
import { playHistory } from './history';

const WEIGHTS = {
  edit: 3, editAndSave: 4, save: 1, create: 2, delete: 2, reload: 2, more: 2, refresh: 2,
  process: 8, deliver: 10, fail: 2, theirEdit: 3, theirCreate: 1, theirDelete: 1,
}; // prettier-ignore

const stepsOf = (kinds) =>
  fc.array(
    fc.record({
      kind: fc.oneof(...kinds.map((kind) => ({ arbitrary: fc.constant(kind), weight: WEIGHTS[kind] }))),
      index: fc.nat(11),
      field: fc.constantFrom(...FIELDS),
      flag: fc.boolean(),
      isOdd: fc.boolean(),
    }),
    { maxLength: 60, size: 'max' },
  );

// Half of the histories leave the set of rows to this user, since only then can no row be skipped.
const kinds = Object.keys(WEIGHTS);
const steps = fc.oneof(stepsOf(kinds), stepsOf(kinds.slice(0, -2)));
const histories = fc.record({ count: fc.nat(9), newestFirst: fc.boolean(), character: characters, steps });
const property = (configuration?) =>
  fc.asyncProperty(histories, (history) => playHistory(history, configuration));
const options = { numRuns: Number(process.env.HISTORIES ?? 300), seed: Number(process.env.SEED ?? 1) };

it('keeps every guarantee in random histories', async () => {
  await fc.assert(property(), options);
  // A save of a record that another user has deleted looks like a wrong update method, and gets that advice.
  expect(takeLogs().filter((line) => !line.includes('updateMethod'))).toEqual([]);
}, 3_600_000);

describe('notices', () => {
  const fault = async (configuration?) =>
    (await fc.check(property(configuration), { numRuns: 1000, seed: 1, endOnFailure: true })).errorInstance
      ?.message;

  it('that the ordering rule is broken', async () => {
    jest.spyOn(ordering, 'tellOlderLoads').mockReturnValue();
    expect(await fault()).toMatch(/is undone|is back|is skipped|is not the server's/);
  });

  it('that nothing is read back', async () => {
    expect(await fault({ readBack: false })).toMatch(/has vanished|is not the server's/);
  });

  it('that a rewritten value raises an alarm', async () => {
    jest.spyOn(rewrites, 'findRewrite').mockReturnValue(undefined);
    expect(await fault()).toMatch(/is called unsaved/);
  });

  it('that a real loss passes for a rewrite', async () => {
    jest.spyOn(rewrites, 'findRewrite').mockReturnValue({ by: 'fault', value: true });
    expect(await fault()).toMatch(/has vanished|passes for saved/);
  });

  it('that a write rests on a short row', async () => {
    jest.spyOn(basis, 'loadBasis').mockResolvedValue();
    expect(await fault()).toMatch(/overwritten unseen|is not the server's|is undone/);
  });
});
