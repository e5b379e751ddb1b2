'use client';
// Keeps a form's root in step with what its `EntityData` is given.
import { useCallback, useContext, useEffect, useInsertionEffect, useMemo, useReducer, useRef } from 'react';
import type { FormLink } from '../../core/host';
import { MessagesContext } from '../../react/context';
import { useBeforePaint } from '../../react/effects';
import { withMessages } from '../plain/messages';
import type { PlainState } from '../plain/state';
import { registerPart } from './parts';
import { Root } from './root';
import { fromPlain } from './view';

/** The root for a record's link, or else for a plain state. */
export function useRoot(link: FormLink | undefined, plain?: Partial<PlainState> | null): Root {
  const root = useMemo(() => new Root(link), [link]);
  const messages = useContext(MessagesContext);
  const view = useMemo(
    () => (link ? undefined : fromPlain(withMessages(plain, messages))),
    [link, plain, messages],
  );
  // Fields that render in this pass read the new view at once. The others are notified before the browser paints, which
  // keeps the caret in place.
  if (view) root.show(view);
  useInsertionEffect(() => view && root.commit(view));
  useBeforePaint(root.announce);

  // Counting a refused save causes a render, so the fields show their errors before the focus moves.
  const [refusals, countRefusal] = useReducer((count: number) => count + 1, 0);
  const onUserSave = useCallback(() => {
    const hasTypedOn = root.focus.watch();
    return (isRefused: boolean): void => {
      if (!hasTypedOn() && isRefused) countRefusal();
    };
  }, [root]);
  useEffect(() => registerPart(link, { onUserSave }), [link, onUserSave]);

  const isSaving = !!plain?.requests?.some((request) => request.writes) || !!plain?.updating;
  const last = useRef({ refusals, hasError: false });
  useBeforePaint(() => {
    last.current.hasError = !isSaving && !!plain?.error;
  });
  useEffect(() => {
    const onEnd = isSaving ? onUserSave() : undefined;
    const { current } = last;
    return () => onEnd?.(current.hasError);
  }, [isSaving, onUserSave]);
  useEffect(() => {
    if (last.current.refusals < refusals) root.focus.moveToInvalid();
    last.current.refusals = refusals;
  }, [root, refusals]);
  return root;
}
