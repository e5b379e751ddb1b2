// Serves the example's API and its pages on one loopback port.
import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { createApi } from './api';
import { openDatabase } from './database';
import { createPages } from './pages';

const file = process.env.DATABASE ?? fileURLToPath(new URL('../boards.sqlite', import.meta.url));
const port = Number(process.env.PORT ?? 3000);
const app = new Hono().route('/api', createApi(await openDatabase(file))).route('/', await createPages());

serve({ fetch: app.fetch, hostname: '127.0.0.1', port }, (address) => {
  console.log(`The example runs at http://127.0.0.1:${address.port}`);
}).on('error', (error: Error) => {
  console.error(`The example cannot listen on port ${port} (${error.message}). Set PORT to a free one.`);
  process.exit(1);
});
