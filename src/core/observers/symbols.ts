/** The key under which a state object keeps its observer. Forms use it too, without importing the rest of the ORM. */
export const OBSERVER: unique symbol = Symbol.for('reflorp.observer');
