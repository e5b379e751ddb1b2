// Guesses how a browser treats a page that the user leaves.

/**
 * Whether a page that holds a Web Lock is kept out of the back/forward cache, even if it lets go at `pagehide`. Nothing
 * but the browser's name tells. After a wrong guess a page is loaded anew, or a frozen tab is taken for closed.
 */
export const locksPreventCaching = (userAgent = ''): boolean => /\bFirefox\//.test(userAgent);
