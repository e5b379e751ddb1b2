'use client';
// The effects that tell the rest what React has committed.
import * as React from 'react';

/** A layout effect, except on the server, where React 18 warns of one. */
export const useBeforePaint = typeof document === 'object' ? React.useLayoutEffect : React.useEffect;

/**
 * Whether React can hide a component and keep its state. That ends all its effects but the insertion effects. An
 * older React never ends those in a suspended tree, so there they cannot tell what has left the page.
 */
export const canHide: boolean = 'Activity' in React;
