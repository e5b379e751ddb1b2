// Playwright does not follow a page out of the back/forward cache, so the page itself tells the server what it shows.

const textsOnScreen = () =>
  [...document.querySelectorAll('li, input')].map((each) => each.value || each.textContent).filter(Boolean);

/** Reports the first frame after a move back. */
export function reportReturn() {
  addEventListener('pageshow', async ({ persisted: isCached }) => {
    if (!isCached && performance.getEntriesByType('navigation')[0].type !== 'back_forward') return;
    // A page that reloads itself may be gone before its first frame.
    await new Promise((resolve) => {
      requestAnimationFrame(resolve);
      addEventListener('pagehide', resolve);
    });
    navigator.sendBeacon('/returned', JSON.stringify({ isCached, texts: textsOnScreen() }));
  });
}
