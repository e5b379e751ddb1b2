// What is measured, on whom, and what Reflorp has to reach.

export const NAMES = {
  floor: 'Plain React',
  reflorp: 'Reflorp',
  'reflorp-hoc': 'Reflorp, HOC',
  'reflorp-value': 'Reflorp, owner reads value',
  tanstack: 'TanStack Query',
  swr: 'SWR',
  rtk: 'RTK Query',
  'react-hook-form': 'react-hook-form',
};

const PEERS = ['tanstack', 'swr', 'rtk'];
const MAIN = ['floor', 'reflorp', ...PEERS];
const ALL = [...MAIN, 'reflorp-hoc', 'reflorp-value'];
const bestPeer = (results) => Math.min(...PEERS.map((peer) => results[peer].value));
const ofFloor = (factor) => (results) => factor * results.floor.value;

/** `batch` samples make a round. `limit` gets this scenario's results, and those of the earlier ones. */
export const PLAN = [
  {
    id: 'save',
    title: 'Save one of 1,000 rows',
    scenario: 'save',
    rows: 1000,
    batch: 10,
    contenders: ALL,
    limit: bestPeer,
  },
  {
    id: 'save-cached',
    title: 'The same, 100,000 cached',
    scenario: 'save',
    rows: 1000,
    cached: 100_000,
    batch: 10,
    contenders: MAIN,
    limit: (results, earlier) => Math.min(bestPeer(results), 1.3 * (earlier.save?.reflorp.value ?? Infinity)),
  },
  {
    id: 'keystroke',
    title: 'A keystroke among 500 fields',
    scenario: 'keystroke',
    batch: 20,
    contenders: ['floor', 'reflorp', 'react-hook-form'],
    limit: (results) => results['react-hook-form'].value,
  },
  {
    id: 'load',
    title: 'Load and render 1,000 rows',
    scenario: 'load',
    rows: 1000,
    batch: 1,
    contenders: ALL,
    limit: ofFloor(1.3),
  },
  {
    id: 'append',
    title: 'Append 50 rows to 1,000',
    scenario: 'append',
    rows: 1000,
    batch: 1,
    contenders: ALL,
    limit: ofFloor(1.3),
  },
  {
    id: 'unrelated',
    title: 'An unrelated Redux action',
    scenario: 'unrelated',
    rows: 1000,
    batch: 50,
    contenders: ['floor', 'reflorp', 'rtk'],
    limit: ofFloor(1.15),
  },
  {
    id: 'heap',
    title: 'Heap per 10,000 records',
    scenario: 'heap',
    cached: 100_000,
    batch: 1,
    contenders: MAIN,
    limit: ofFloor(1.3),
  },
  {
    id: 'save-many',
    title: 'Save one of 10,000 rows',
    scenario: 'save',
    rows: 10_000,
    batch: 3,
    contenders: ALL,
  },
  {
    id: 'load-many',
    title: 'Load and render 10,000 rows',
    scenario: 'load',
    rows: 10_000,
    batch: 1,
    rounds: 7,
    contenders: ALL,
  },
];
