// What differs between the Reacts that the suite runs on.
import { version } from 'react';
import { takeLogs } from './console';

export const isReact18 = version.startsWith('18.');

/** Takes the logs of errors that were thrown in a render, and counts them. React 18 also reports each as uncaught. */
export const takeRenderErrors = () =>
  takeLogs().filter((line) => !(isReact18 && line.startsWith('Error: Uncaught'))).length;
