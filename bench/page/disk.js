// Watches what the page writes to IndexedDB and to Web Storage.

export const written = { bytes: 0, at: 0 };

for (const [prototype, name] of [
  [IDBObjectStore.prototype, 'put'],
  [Storage.prototype, 'setItem'],
]) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    written.at = performance.now();
    if (written.isCounting)
      for (const each of args)
        written.bytes += (typeof each === 'string' ? each : JSON.stringify(each)).length;
    return original.apply(this, args);
  };
}

/** Waits until nothing has been written for longer than any contender waits between two writes. */
export async function diskAtRest() {
  written.at = performance.now();
  while (performance.now() - written.at < 1500) await new Promise((resolve) => setTimeout(resolve, 100));
}
