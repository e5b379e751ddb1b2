// Connects a store of our own to the Redux DevTools browser extension.
import type { StoreEnhancer } from 'redux';

interface WithExtension {
  __REDUX_DEVTOOLS_EXTENSION__?: (options: { name: string }) => StoreEnhancer;
}

/** The extension's store enhancer, if the extension is installed. */
export const reduxDevTools = (): StoreEnhancer | undefined =>
  (globalThis as WithExtension).__REDUX_DEVTOOLS_EXTENSION__?.({ name: 'Reflorp' });
