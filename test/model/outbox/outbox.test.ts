// Random histories of the outbox. Set HISTORIES and SEED for a longer or another run, and TROUBLES for just some.
import fc from 'fast-check';
import * as ending from '../../../src/outbox/stored/ending';
import * as late from '../../../src/outbox/stored/comparing';
import * as network from '../../../src/outbox/network';
import { RunningOutbox } from '../../../src/outbox/running';
import { Ledger } from '../../../src/outbox/stored/ledger';
import * as claims from '../../../src/outbox/sending/claims';
import * as planning from '../../../src/outbox/sending/planning';
import { takeLogs } from '../../support/console';
import { historiesWith } from './character';
import { playHistory } from './history';

const property = (troubles?) => fc.asyncProperty(historiesWith(troubles), playHistory);
const options = { numRuns: Number(process.env.HISTORIES ?? 150), seed: Number(process.env.SEED ?? 1) };

// React and the aborted requests make many errors that nobody reads, and Jest has each note a hundred calls.
Error.stackTraceLimit = 4;

beforeEach(() => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  // `performance` is faked too, as the clock that does not jump.
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
});

// A save of a record whose board has been deleted looks like a wrong update method, and gets that advice. A held tab
// warns too.
const otherLogs = () => takeLogs().filter((line) => !/updateMethod|onUserChange/.test(line));

it('keeps every promise of the outbox in random histories', async () => {
  await fc.assert(property(process.env.TROUBLES?.split(',')), options);
  expect(otherLogs()).toEqual([]);
}, 7_200_000);

describe('notices', () => {
  async function fault(...troubles) {
    const { errorInstance } = await fc.check(property(troubles), {
      numRuns: 200,
      seed: 1,
      endOnFailure: true,
    });
    takeLogs();
    return errorInstance?.message;
  }
  const LIMIT = 300_000;

  it(
    'a write that is dropped when it is given back',
    async () => {
      const { removeAnswered } = ending;
      jest.spyOn(ending, 'removeAnswered').mockImplementation((outbox, transaction, ...others) => {
        removeAnswered(outbox, transaction, ...others);
        for (const { id, status } of outbox.ledger.writes.values())
          if (status !== 'waiting') transaction.remove(id);
      });
      expect(await fault()).toMatch(/is lost/);
    },
    LIMIT,
  );

  it(
    'a create that is repeated on a guess',
    async () => {
      const { planWrite } = planning;
      jest
        .spyOn(planning, 'planWrite')
        .mockImplementation((outbox, stored, lists) =>
          planWrite(outbox, { ...stored, sentAt: undefined }, lists),
        );
      expect(await fault()).toMatch(/is sent twice/);
    },
    LIMIT,
  );

  it(
    'a temporary id that is sent',
    async () => {
      const { detailsOf } = Ledger.prototype;
      jest.spyOn(Ledger.prototype, 'detailsOf').mockImplementation(function (stored) {
        return { ...detailsOf.call(this, stored), needs: [] };
      });
      expect(await fault()).toMatch(/a temporary id is sent/);
    },
    LIMIT,
  );

  it(
    'a late update that is not compared',
    async () => {
      jest
        .spyOn(late, 'compareEdits')
        .mockImplementation(({ edits }) => ({ due: edits, same: [], clashing: [] }));
      expect(await fault()).toMatch(/overwritten unseen/);
    },
    LIMIT,
  );

  it(
    'a write that leaves after the user has changed',
    async () => {
      const { guardRequests } = claims;
      jest
        .spyOn(claims, 'guardRequests')
        .mockImplementation((outbox, stored) => guardRequests(outbox, stored, () => true));
      expect(await fault('sharedLogin')).toMatch(/is sent as/);
    },
    LIMIT,
  );

  it(
    'a held tab that goes on sending',
    async () => {
      jest.spyOn(RunningOutbox.prototype, 'maySend').mockImplementation(function () {
        return this.isCurrent();
      });
      expect(await fault('cookies')).toMatch(/is sent as/);
    },
    LIMIT,
  );

  it(
    'a refused write that is tried for ever',
    async () => {
      const { outcomeOf } = network;
      jest
        .spyOn(network, 'outcomeOf')
        .mockImplementation((refusal) => outcomeOf(refusal).replace('refused', 'busy'));
      expect(await fault()).toMatch(/does not come to rest/);
    },
    LIMIT,
  );
});
