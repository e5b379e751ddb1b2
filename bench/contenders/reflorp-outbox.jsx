import { useOutbox, outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { createApp } from './reflorp.jsx';

const Count = () => <output>{useOutbox().length}</output>;

let latest;

/** Each new app takes the former app's place, as after a reload. */
export function createList({ user }) {
  const plugins = [
    persist({ user: () => (latest === plugins ? user : null) }),
    outbox({ entities: ['item'] }),
  ];
  latest = plugins;
  return createApp(Count, {}, { plugins });
}
