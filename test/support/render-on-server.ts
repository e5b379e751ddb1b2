import { renderToString } from 'react-dom/server';
import { takeLogs } from './console';
import { isReact18 } from './react';

/** There is a `document` here, so layout effects are used as in a browser. React 18 warns of those. */
export function renderOnServer(element) {
  const html = renderToString(element);
  expect(takeLogs().filter((line) => !(isReact18 && line.includes('useLayoutEffect')))).toEqual([]);
  return html;
}
