// What the devtools may use of the outbox.
export { type OutboxWrite, listingOf } from './showing/listing';
