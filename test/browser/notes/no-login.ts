// The session of an app without a login. The address may name the plugins.
import { createClient } from 'reflorp';
import { outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { configuration } from './entities';

const names = new URLSearchParams(location.search).get('plugins') ?? 'persist,outbox';

// The window's name outlasts a reload, and needs no room in the storage.
const onError = (error) => (window.name = `onError: ${error}`);

const plugins = [
  names.includes('persist') && persist({ user: null, onError }),
  names.includes('outbox') && outbox({ entities: ['note'] }),
].filter(Boolean);

export const client = createClient({ configuration: { ...configuration, plugins } });
export const logIn = client.reset;
export const logOut = client.reset;
