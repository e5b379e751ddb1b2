// The texts that an app's users read.
export type { Messages } from '../core/entities/messages';
export { english } from './english';
export { reasonOf } from './reason';
