// The features that every store has. The rest of the core does not know of them.
export { autosave } from '../features/autosave';
export { longLists } from '../features/long-lists';
export { polls } from '../features/polls';
export { refocus } from '../features/refocus';
export { touches } from '../features/touches';
