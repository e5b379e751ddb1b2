// Keeps writes that cannot reach the server, and sends them later.
export type { OutboxWrite } from './showing/listing';
export type { OutboxOptions } from './options';
export { outbox } from './plugin';
export { useOutbox } from './use-outbox';
