// A bad network on demand, to see what the app does on one.

export type Network = 'normal' | 'slow' | 'failing';

let network: Network = 'normal';

export function setNetwork(next: Network): void {
  network = next;
}

const realFetch = window.fetch.bind(window);

// The configuration could take it too, but an upload by the app's own `fetch` shows no progress.
window.fetch = async (url, init) => {
  const mode = network;
  if (mode !== 'normal') await new Promise((resolve) => setTimeout(resolve, mode === 'slow' ? 1500 : 600));
  if (mode === 'failing') throw new TypeError('The network is switched to failing.');
  return realFetch(url, init);
};
