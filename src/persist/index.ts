// Keeps drafts and data over a reload, and keeps tabs in step.
export type { PersistOptions } from './options';
export { persist } from './plugin';
