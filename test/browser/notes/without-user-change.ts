// Stands in for `reflorp/persist` in a recipe, to make it one from which `onUserChange` has been left out.
import { persist as original } from 'reflorp/persist';

export const persist = (options) =>
  original(Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'onUserChange')));
