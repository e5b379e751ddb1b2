import { connection } from 'next/server';
import { type Client, createClient } from 'reflorp';
import { configuration } from './entities';

/** Each request has a client of its own, so that no user sees another's data. */
export async function prefetch(load: (client: Client) => Promise<unknown>) {
  await connection();
  const client = createClient({ configuration });
  await load(client);
  return client.dehydrate();
}
