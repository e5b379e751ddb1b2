// Relations: each record once, however the server nests it.
export { type RelationOptions, many, one } from './declare';
