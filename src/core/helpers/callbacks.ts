// Calls the app's own functions.

/** Runs an app's callback. Its error is reported, and does not turn a saved write into a failed one. */
export function runCallback(callback: () => unknown): void {
  try {
    callback();
  } catch (error) {
    console.error(error);
  }
}
