/** What has gone to `console.error` and `console.warn`. */
export const logged: string[] = [];

/** Takes what has been logged, so that it does not fail the test. */
export const takeLogs = () => logged.splice(0);
