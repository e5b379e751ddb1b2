'use client';
// The inspector, as an app imports it. This file has no code of the panel, so a production build can drop all of that.
import type { ReactNode } from 'react';
import { inDevelopment } from '../core/helpers/development';
import { Panel } from './panel/panel';

/**
 * A panel that shows the requests with their causes, the cached data, the drafts and the guesses. It opens from a button
 * in a corner. Put it inside the `Container`. In a production build it renders nothing.
 * @example <Container configuration={configuration}><App /><Inspector /></Container>
 */
export function Inspector(): ReactNode {
  return inDevelopment(() => process.env.NODE_ENV !== 'production' && <Panel />) ?? null;
}
