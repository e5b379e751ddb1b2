'use client';
// Keeps a form's root in step with what its `EntityData` is given.
import { useEffect, useLayoutEffect, useMemo, useReducer, useRef } from 'react';
import type { FormLink } from '../state/form-link';
import type { PlainState } from './plain/state';
import { Root } from './root';
import { fromPlain } from './view';

// React 18 warns of a layout effect on the server.
const useBeforePaint = typeof document === 'object' ? useLayoutEffect : useEffect;

/** The root for a record's link, or else for a plain state. */
export function useRoot(link: FormLink | undefined, plain?: Partial<PlainState> | null): Root {
  const root = useMemo(() => new Root(link), [link]);
  const view = useMemo(() => link ?? fromPlain(plain), [link, plain]);
  // Fields that render with this pass read it at once. The others are notified before the browser paints, which keeps the caret.
  if ('data' in view) root.show(view);
  useBeforePaint(root.announce, [root, view]);

  const [refusals, onRefused] = useReducer((count: number) => count + 1, 0);
  useEffect(() => link?.register({ onRefused }), [link]);
  const isSaving = !!plain?.requests?.some((request) => request.writes) || !!plain?.updating;
  const last = useRef({ refusals, isSaving });
  useEffect(() => {
    // Counting a refusal takes a render, after which the fields show their errors.
    if (last.current.isSaving && !isSaving && plain?.error) onRefused();
    if (last.current.refusals < refusals) root.focusInvalid();
    last.current = { refusals, isSaving };
  });
  return root;
}
