/** @jest-environment node */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createClient } from 'reflorp';
import { multipart } from 'reflorp/uploads';
import { api, settle } from '../support/api';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const configuration = { baseUrl: 'http://localhost', entities: { note: { uploads: multipart() } } };

it.each([
  ['a reset', (client) => client.entity('note', { id: 1 }).reset()],
  ['another choice', (client) => client.entity('note', { id: 1 }).set('image', null)],
  ['a logout', (client) => client.reset()],
  [
    'a delete',
    (client) =>
      Promise.all([client.entity('note', { id: 1 }).del(), api.reply('DELETE /notes/1', undefined, 204)]),
  ],
])('frees a file at %s', async (_, drop) => {
  const client = createClient({ configuration });
  const choose = (file) => (client.entity('note', { id: 1 }).set('image', file), new WeakRef(file));
  const reference = choose(new File(['x'], 'a.png'));
  const isHeld = async () => {
    await settle();
    collect();
    return reference.deref() !== undefined;
  };
  expect(await isHeld()).toBe(true);
  await drop(client);
  expect(await isHeld()).toBe(false);
  expect(client.entity('note', { id: 1 }).changes.image ?? null).toBe(null);
});
