// Bundles the app once, and serves it at every path that is not the API's.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Hono } from 'hono';

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Boards</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/main.css">
  </head>
  <body><div id="root"></div><script type="module" src="/main.js"></script></body>
</html>`;

/** The routes of the page and its files. */
export async function createPages(): Promise<Hono> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../app/main.tsx', import.meta.url))],
    bundle: true,
    format: 'esm',
    outdir: 'out',
    write: false,
  });
  const text = (extension: string): string =>
    outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
  const worker = readFileSync(new URL('../app/service-worker.js', import.meta.url), 'utf8');
  return new Hono()
    .get('/service-worker.js', (c) =>
      c.body(worker, 200, { 'content-type': 'text/javascript; charset=utf-8' }),
    )
    .get('/main.js', (c) => c.body(text('.js'), 200, { 'content-type': 'text/javascript; charset=utf-8' }))
    .get('/main.css', (c) => c.body(text('.css'), 200, { 'content-type': 'text/css; charset=utf-8' }))
    .get('*', (c) => c.html(PAGE));
}
