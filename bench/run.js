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
if (plan.length < ids.length) throw new Error(`The scenarios are: ${PLAN.map(({ id }) => id).join(', ')}.`);

async function pageFor(name) {
  const contents = `import * as contender from './contenders/${name}.jsx'; import { expose } from './page/scenarios.js'; expose(contender);`;
  const alias = { reflorp: join(dirname, '../dist') };
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: dirname },
    alias,
    tsconfigRaw: '{}',
    bundle: true,
    minify: true,
    jsx: 'automatic',
    write: false,
  });
  return `<!doctype html><meta charset="utf-8"><body><script>${outputFiles[0].text}</script>`;
}

const pages = new Map(
  await Promise.all(Object.keys(NAMES).map(async (name) => [`/${name}`, await pageFor(name)])),
);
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
const results = {};
for (const step of plan) {
  const runs = [];
  while (runs.length < (isForChart ? 3 : 1))
    runs.push(await measure(browser, `http://127.0.0.1:${server.address().port}`, step));
  const measured = (results[step.id] = medianOf(runs));
  const limit = step.limit?.(measured, results);
  console.log(
    `\n${step.title}${limit ? `: target ${round(limit)}, ${measured.reflorp.value <= limit ? 'met' : 'MISSED'}` : ''}`,
  );
  const columns = ({ value, busy, owner, rows }) =>
    step.scenario === 'heap'
      ? { MB: round(value) }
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
    SWR: "export { default, SWRConfig, mutate } from 'swr'; export { default as infinite } from 'swr/infinite';",
    'RTK Query': "export { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query/react';",
  };
  console.log('\nMinified and gzipped, without React, Redux and react-redux');
  for (const [name, source] of Object.entries(sources))
    console.log(`${(gzippedSize(source, dirname) / 1000).toFixed(1)} kB  ${name}`);
}
if (isForChart) writeFileSync(join(dirname, '../docs/images/performance.svg'), drawChart(plan, results));
