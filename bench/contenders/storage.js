import { del, get, set } from 'idb-keyval';

/** The peers' guides use `localStorage`, which holds about 12,000 of these records. Beyond that they get IndexedDB. */
export const storageFor = ({ cached }) =>
  cached > 12_000
    ? { getItem: get, setItem: set, removeItem: del }
    : Object.fromEntries(
        ['getItem', 'setItem', 'removeItem'].map((name) => [
          name,
          async (...args) => localStorage[name](...args),
        ]),
      );
