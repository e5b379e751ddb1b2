// The features that every store has. The rest of the core does not know of them.
import type { Feature } from '../engine/hooks';
import { autosave } from '../features/autosave';
import { longLists } from '../features/long-lists';
import { polls } from '../features/polls';
import { refocus } from '../features/refocus';
import { touches } from '../features/touches';

/** Each is started once for each engine. */
export const FEATURES: readonly Feature[] = [autosave, longLists, polls, refocus, touches];
