// Shows developers what Reflorp does, and why.
export type { InspectorEvent } from './events';
export { inspect } from './inspect';
export { Inspector } from './inspector';
