/** `setTimeout`, for a timer that does not keep a Node process alive. Returns what cancels it. */
export function startTimer(run: () => void, delay: number): () => void {
  // A longer delay overflows, and would fire at once.
  const timer = setTimeout(run, Math.min(delay, 2 ** 31 - 1));
  (timer as { unref?: () => void }).unref?.();
  return () => clearTimeout(timer);
}
