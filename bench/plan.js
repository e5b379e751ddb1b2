// What is measured, on whom, and what Reflorp has to reach.

export const NAMES = {
  floor: 'Plain React',
  reflorp: 'Reflorp',
  'reflorp-hoc': 'Reflorp, HOC',
  'reflorp-value': 'Reflorp, owner reads value',
  'reflorp-persist': 'Reflorp with persist',
  'reflorp-outbox': 'Reflorp with the outbox',
  'reflorp-growth': 'Reflorp',
  'redux-persist': 'Reflorp with redux-persist',
  'tanstack-persist': 'TanStack Query, persisted',
  tanstack: 'TanStack Query',
  'tanstack-db': 'TanStack DB',
  swr: 'SWR',
  rtk: 'RTK Query',
  'react-hook-form': 'react-hook-form',
};

const PEERS = ['tanstack', 'tanstack-db', 'swr', 'rtk'];
const MAIN = ['floor', 'reflorp', ...PEERS];
const ALL = [...MAIN, 'reflorp-hoc', 'reflorp-value'];
const FORMS = ['floor', 'reflorp', 'react-hook-form'];
const RELATED = ['floor', 'reflorp', 'tanstack', 'swr'];

const bestPeer = (results) => Math.min(...PEERS.map((peer) => results[peer].value));
const times = (factor, name) => (results) => factor * results[name].value;

/** A small case and a large one, which may cost `factor` times as much. */
const scaling = (id, factor, shared, small, large) => [
  { id, contenders: ['reflorp'], ...shared, ...small },
  {
    id,
    contenders: ['reflorp'],
    ...shared,
    ...large,
    targets: { reflorp: (_, former) => factor * former.reflorp.value },
  },
];

function bulk(kind, what) {
  const [small, large] = [200, 2000].map((size) => ({
    title: `${size.toLocaleString('en')} ${what}`,
    size,
    rows: ['update', 'delete'].includes(kind) ? size : 0,
  }));
  return scaling(`bulk-${kind}`, 15, { scenario: 'bulk', kind, batch: 1, rounds: 7 }, small, large);
}

function outbox(phase) {
  const name = 'reflorp-outbox';
  const [small, large] = [200, 2000].map((size) => ({
    id: 'outbox',
    title: `To ${phase} ${size.toLocaleString('en')} waiting writes`,
    scenario: `outbox-${phase}`,
    contenders: [name],
    size,
    rows: size,
    batch: 1,
    warmUp: 1,
    rounds: 3,
  }));
  return [small, { ...large, targets: { [name]: (_, former) => 15 * former[name].value } }];
}

/** Ten times the input may cost 15 times as much. */
function growth([kind, [size, title]]) {
  const name = 'reflorp-growth';
  const [small, large] = [size, 10 * size].map((each) => ({
    id: 'growth',
    title: title.replace('N', each.toLocaleString('en')),
    scenario: 'growth',
    contenders: [name],
    kind,
    size: each,
    batch: 1,
    warmUp: 2,
    rounds: 5,
  }));
  return [small, { ...large, targets: { [name]: (_, former) => 15 * former[name].value } }];
}

const GROWTH = {
  cyclesKeystroke: [3, '20 keystrokes among 134 records with N cyclic relations'],
  cyclesPush: [3, '20 pushes among 134 records with N cyclic relations'],
  refusedKeystroke: [1000, 'A keystroke after an error on each of N rows'],
  refusedReorder: [1000, 'Changing and reordering N rows with errors'],
  schemaKeystroke: [1000, "A keystroke after a schema's error on each of N rows"],
  manyEdits: [1000, 'Changing and saving N keys of an object'],
  parallelLoads: [100, 'Loading N records at once'],
  nestedArrays: [200, 'Showing N rows that each have an array'],
  collect: [100, 'Collecting N lists'],
  nestedSave: [1000, 'A nested Rails save of N rows'],
  chain: [1000, 'A chain of N side-loaded records'],
  include: [300, 'Including N records'],
};

const STORED = ['reflorp-persist', 'redux-persist', 'tanstack-persist'];
const bestStoredPeer = (results) => Math.min(...STORED.slice(1).map((peer) => results[peer].value));

const storedKeystroke = (cached) => ({
  id: 'stored-keystroke',
  title: `A keystroke among 500 fields, ${cached.toLocaleString('en')} records stored`,
  scenario: 'keystroke',
  isStored: true,
  cached,
  batch: 20,
  // With more records, redux-persist keeps both cores so busy that it disturbs the others.
  contenders: ['reflorp', 'reflorp-persist', ...(cached > 1000 ? [] : ['redux-persist'])],
  targets: { 'reflorp-persist': times(1.2, 'reflorp') },
});

const written = (cached, targets) => ({
  id: 'written',
  title: `What a keystroke writes, ${cached.toLocaleString('en')} records stored`,
  scenario: 'written',
  unit: 'kB',
  isStored: true,
  cached,
  batch: 1,
  contenders: ['reflorp-persist', 'redux-persist'],
  targets,
});

const warm = (rows, cached, limitOf) => ({
  id: 'warm',
  title: `A warm start to ${rows.toLocaleString('en')} rows, ${cached.toLocaleString('en')} records stored`,
  scenario: 'warm',
  rows,
  cached,
  batch: 1,
  rounds: 11,
  contenders: STORED,
  targets: limitOf && { 'reflorp-persist': limitOf },
});

const timesFormer = (factor) => (_, former) => factor * former['reflorp-persist'].value;

/**
 * `batch` samples make a round. Each of the `targets` gives a contender's limit, from this step's results and from those
 * of the step before. The other fields go to the scenario.
 */
export const PLAN = [
  {
    id: 'save',
    title: 'Save one of 1,000 rows',
    scenario: 'save',
    rows: 1000,
    batch: 10,
    contenders: ALL,
    targets: { reflorp: (results) => 1.2 * bestPeer(results) },
    isCharted: true,
  },
  {
    id: 'save-cached',
    title: 'The same, 100,000 cached',
    scenario: 'save',
    rows: 1000,
    cached: 100_000,
    batch: 10,
    contenders: MAIN,
    targets: { reflorp: (results) => 1.25 * bestPeer(results) },
    isCharted: true,
  },
  {
    id: 'load',
    title: 'Load and render 1,000 rows',
    scenario: 'load',
    rows: 1000,
    batch: 1,
    contenders: ALL,
    targets: { reflorp: times(1.6, 'floor'), 'reflorp-value': times(1.2, 'floor') },
    isCharted: true,
  },
  {
    id: 'append',
    title: 'Append 50 rows to 1,000',
    scenario: 'append',
    rows: 1000,
    batch: 1,
    contenders: ALL,
    targets: { reflorp: times(1.4, 'floor') },
    isCharted: true,
  },
  {
    id: 'heap',
    title: 'Heap per 10,000 records',
    scenario: 'heap',
    unit: 'MB',
    cached: 100_000,
    batch: 1,
    contenders: MAIN,
    targets: { reflorp: times(1.4, 'floor') },
    isCharted: true,
  },
  {
    id: 'keystroke',
    title: 'A keystroke among 500 fields',
    scenario: 'keystroke',
    batch: 20,
    contenders: FORMS,
    targets: { reflorp: times(1, 'react-hook-form') },
    isCharted: true,
  },
  {
    id: 'keystroke-edited',
    title: 'The same, with a schema and 100 fields edited',
    scenario: 'keystroke',
    hasSchema: true,
    edited: 100,
    batch: 20,
    contenders: FORMS,
    targets: { reflorp: times(1, 'react-hook-form') },
  },
  {
    id: 'load-related',
    title: 'Load and render 1,000 rows that embed 100 owners',
    scenario: 'load',
    rows: 1000,
    isRelated: true,
    batch: 1,
    contenders: RELATED,
    targets: { reflorp: times(2, 'floor') },
  },
  {
    id: 'rename',
    title: 'Rename the owner of 10 of them',
    scenario: 'rename',
    rows: 1000,
    isRelated: true,
    batch: 10,
    contenders: RELATED,
  },
  {
    id: 'unrelated',
    title: 'An unrelated Redux action',
    scenario: 'unrelated',
    rows: 1000,
    batch: 50,
    contenders: ['floor', 'reflorp', 'rtk'],
    targets: { reflorp: times(1.15, 'floor') },
  },
  storedKeystroke(1000),
  storedKeystroke(100_000),
  written(1000),
  written(100_000, { 'reflorp-persist': timesFormer(1.05) }),
  warm(50, 10_000, bestStoredPeer),
  warm(50, 100_000, timesFormer(2)),
  warm(1000, 10_000),
  ...['queue', 'restore', 'replay'].flatMap(outbox),
  ...Object.entries(GROWTH).flatMap(growth),
  {
    id: 'leftover',
    title: 'Heap that stays after 20,000 mixed operations',
    scenario: 'leftover',
    unit: 'kB',
    contenders: ['reflorp-growth'],
    kind: 'mixed',
    size: 20_000,
    batch: 1,
    targets: { 'reflorp-growth': () => 200 },
  },
  ...bulk('create', 'optimistic creates'),
  ...bulk('repeat', 'optimistic creates from one draft'),
  ...bulk('update', 'optimistic updates'),
  ...bulk('delete', 'optimistic deletes'),
  ...bulk('push', 'pushed records'),
  ...scaling(
    'development',
    3,
    { scenario: 'keystroke', isDevelopment: true, fields: 10, batch: 3, rounds: 10 },
    { title: 'A keystroke on the development store, 1,000 cached', cached: 1000 },
    { title: 'The same, 10,000 cached', cached: 10_000 },
  ),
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
