// Playwright does not follow a page out of the back/forward cache, so the page itself tells the server what it shows.

const textsOnScreen = () =>
  [...document.querySelectorAll('li, input')].map((each) => each.value || each.textContent).filter(Boolean);

/** Reports the first frame after a move back. */
export function reportReturn() {
  addEventListener('pageshow', async ({ persisted: isCached }) => {
    if (!isCached && performance.getEntriesByType('navigation')[0].type !== 'back_forward') return;
    await new Promise(requestAnimationFrame);
    navigator.sendBeacon('/returned', JSON.stringify({ isCached, texts: textsOnScreen() }));
  });
}
