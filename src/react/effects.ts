'use client';
// The effects that tell the rest what React has committed.
import * as React from 'react';

/** `useLayoutEffect`, except on the server, where React 18 warns about it. */
export const useBeforePaint = typeof document === 'object' ? React.useLayoutEffect : React.useEffect;

/**
 * Whether React has `Activity`, which hides a component and cleans up all its effects except insertion effects. So an
 * insertion effect's clean-up means that the component has really left. Older versions never clean up insertion effects
 * in a suspended tree, so there they cannot be used for this.
 */
export const canHide: boolean = 'Activity' in React;
