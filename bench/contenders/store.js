import { configureStore } from '@reduxjs/toolkit';

/** Redux Toolkit's default store, with a slice that has nothing to do with the records. */
export const createStore = (reducers, options) =>
  configureStore({
    reducer: { ticks: (count = 0, { type }) => count + (type === 'tick'), ...reducers },
    ...options,
  });
