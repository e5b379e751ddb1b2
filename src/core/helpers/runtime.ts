// Tells where the code runs.

/** Whether the code runs where there is no page to reload. */
export const isOnServer = (): boolean => typeof window === 'undefined' && !('indexedDB' in globalThis);
