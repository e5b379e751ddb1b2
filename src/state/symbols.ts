/** Where a state object keeps its observer. Forms look for it too, without importing anything else of the ORM. */
export const OBSERVER: unique symbol = Symbol.for('reflorp.observer');
