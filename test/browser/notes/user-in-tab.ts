// A cookie session whose user is the tab's own variable, so that another tab's login changes the cookie and not `user()`.
import { createClient } from 'reflorp';
import { outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { configuration } from './entities';

let { user } = document.querySelector('main').dataset;

export const client = createClient({
  configuration: {
    ...configuration,
    plugins: [persist({ user: () => user }), outbox({ entities: ['note'] })],
  },
});

export async function logIn(email, password) {
  const result = await client.request('/session', { method: 'POST', body: { email, password } });
  user = result.value.userId;
  client.reset();
}

export async function logOut() {
  await client.request('/session', { method: 'DELETE' });
  user = undefined;
  client.reset();
}
