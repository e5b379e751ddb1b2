// Measures one scenario: each contender in a page of its own, taking turns round by round.

const WARM_UP = 5;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of each number in some results of the same shape. */
export const medianOf = (results) =>
  typeof results[0] === 'number'
    ? median(results)
    : Object.fromEntries(
        Object.keys(results[0]).map((key) => [key, medianOf(results.map((each) => each[key]))]),
      );

async function openPage(browser, origin, name) {
  const page = await browser.newPage();
  page.on('pageerror', (error) => console.error(name, error));
  await page.goto(`${origin}/${name}`);
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Performance.enable', { timeDomain: 'threadTicks' });
  const metric = async (wanted) =>
    (await cdp.send('Performance.getMetrics')).metrics.find((each) => each.name === wanted).value;
  return {
    name,
    rounds: [],
    call: (method, options) =>
      page.evaluate(([called, given]) => globalThis.bench[called](given), [method, options]),
    busy: async () => 1000 * (await metric('TaskDuration')),
    heap: async () => (await cdp.send('HeapProfiler.collectGarbage'), metric('JSHeapUsedSize')),
    reload: () => page.reload(),
    close: () => page.close(),
  };
}

/** How many bytes the heap has gained. */
async function growthOf(page, options) {
  await page.call('prepare', options);
  const before = await page.heap();
  await page.call('run', options);
  return (await page.heap()) - before;
}

const weigh = async (page, options) => ({
  value: ((await growthOf(page, options)) / 1e6) * (10_000 / options.cached),
});
const weighLeftover = async (page, options) => ({ value: (await growthOf(page, options)) / 1000 });

async function count(page, options) {
  await page.call('prepare', options);
  return { value: (await page.call('run', options)).latencies[0] };
}

async function time(pages, options, rounds) {
  const { warmUp = WARM_UP } = options;
  for (let round = 0; round < warmUp + rounds; round++) {
    // Each round starts with another contender.
    for (const page of pages.map((_, index) => pages[(index + round) % pages.length])) {
      if (options.scenario === 'warm') await page.reload();
      await page.call('prepare', options);
      const before = await page.busy();
      const result = await page.call('run', options);
      if (round >= warmUp)
        page.rounds.push({ ...result, busy: ((await page.busy()) - before) / options.batch });
    }
  }
  return pages.map(({ rounds: all }) => ({
    value: median(all.flatMap(({ latencies }) => latencies)),
    ...Object.fromEntries(
      ['busy', 'owner', 'rows'].map((part) => [part, median(all.map((each) => each[part]))]),
    ),
  }));
}

/** By contender: `value` is the median latency in ms, the heap in MB, or the kB that were written or left over. */
export async function measure(browser, origin, step) {
  const { contenders, rounds = 25, scenario, isDevelopment } = step;
  const options = { ...step, targets: undefined };
  const base = `${origin}/${isDevelopment ? 'development' : 'production'}`;
  const pages = await Promise.all(contenders.map((name) => openPage(browser, base, name)));
  const once = { heap: weigh, leftover: weighLeftover, written: count }[scenario];
  const results = await (once
    ? Promise.all(pages.map((page) => once(page, options)))
    : time(pages, options, rounds));
  for (const page of pages) await page.close();
  return Object.fromEntries(contenders.map((name, index) => [name, results[index]]));
}
