// Runs the benchmark on the built package. Its arguments are the ids of scenarios to run alone.
// With --chart it measures three times, takes the medians, and redraws the manual's chart.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { ENTRIES, gzippedSize } from '../test/package/bundle.js';
import { launchOptions } from '../test/support/chromium.js';
import { drawChart } from './chart.js';
import { measure, medianOf } from './measure.js';
import { NAMES, PLAN } from './plan.js';

const { dirname } = import.meta;
const args = process.argv.slice(2);
const isForChart = args.includes('--chart');
const ids = args.filter((arg) => arg !== '--chart');
const plan = PLAN.filter(({ id }) => !ids.length || ids.includes(id));
const known = new Set(PLAN.map(({ id }) => id));
if (ids.some((id) => !known.has(id))) throw new Error(`The scenarios are: ${[...known].join(', ')}.`);

async function pageFor(mode, name) {
  const contents = `import * as contender from './contenders/${name}.jsx'; import { expose } from './page/scenarios.js'; expose(contender);`;
  const alias = { reflorp: join(dirname, '../dist') };
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: dirname },
    alias,
    tsconfigRaw: '{}',
    bundle: true,
    minify: true,
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    jsx: 'automatic',
    write: false,
  });
  return `<!doctype html><meta charset="utf-8"><body><script>${outputFiles[0].text}</script>`;
}

const pages = new Map([['/development/reflorp', await pageFor('development', 'reflorp')]]);
for (const name of Object.keys(NAMES)) pages.set(`/production/${name}`, await pageFor('production', name));
// An isolated page gets a finer clock.
const headers = {
  'content-type': 'text/html',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};
const server = createServer(({ url }, response) =>
  response.writeHead(200, headers).end(pages.get(url)),
).listen(0, '127.0.0.1');
await once(server, 'listening');
const browser = await chromium.launch(launchOptions());
console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}`);

const round = (value) => value && Number(value.toPrecision(3));
const done = [];
for (const step of plan) {
  const runs = [];
  while (runs.length < (isForChart ? 3 : 1))
    runs.push(await measure(browser, `http://127.0.0.1:${server.address().port}`, step));
  const measured = medianOf(runs);
  console.log(`\n${step.title}`);
  for (const [name, limitOf] of Object.entries(step.targets ?? {})) {
    const former = done.at(-1);
    const met = runs.filter((run, index) => run[name].value <= limitOf(run, former?.runs[index]));
    const limit = round(limitOf(measured, former?.measured));
    console.log(`${NAMES[name]}: target ${limit}, met in ${met.length} of ${runs.length}`);
  }
  done.push({ ...step, runs, measured });
  const columns = ({ value, busy, owner, rows }) =>
    step.unit
      ? { [step.unit]: round(value) }
      : {
          'latency ms': round(value),
          'main thread ms': round(busy),
          'owner renders': owner,
          'row renders': rows,
        };
  console.table(
    Object.fromEntries(Object.entries(measured).map(([name, result]) => [NAMES[name], columns(result)])),
  );
}
await browser.close();
server.close();

if (!ids.length) {
  const tanstack =
    "export { QueryClient, QueryClientProvider, useQuery, useInfiniteQuery, useMutation } from '@tanstack/react-query';";
  const sources = {
    Reflorp: ENTRIES.core,
    'Reflorp with forms': ENTRIES.forms,
    'TanStack Query': tanstack,
    'TanStack Query with react-hook-form': `${tanstack} export { useForm, useController, useFieldArray } from 'react-hook-form';`,
    'TanStack DB':
      "export { createCollection, useLiveQuery } from '@tanstack/react-db'; export { queryCollectionOptions } from '@tanstack/query-db-collection'; export { QueryClient } from '@tanstack/react-query';",
    SWR: "export { default, SWRConfig, mutate } from 'swr'; export { default as infinite } from 'swr/infinite';",
    'RTK Query': "export { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query/react';",
  };
  console.log('\nMinified and gzipped, without React, Redux and react-redux');
  for (const [name, source] of Object.entries(sources))
    console.log(`${(gzippedSize(source, dirname) / 1000).toFixed(1)} kB  ${name}`);
}
if (isForChart)
  writeFileSync(
    join(dirname, '../docs/images/performance.svg'),
    drawChart(done.filter(({ isCharted }) => isCharted)),
  );
