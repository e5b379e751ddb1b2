// Suspends a render until its entry has a value.
import { relationsOf } from '../engine/relations';
import { throwRefusal } from '../entities/failure';
import { goneRefusal, idleRefusal } from '../entities/result';
import type { Target } from '../entities/target';
import { SUSPENSE_GRACE, type Suspension, keepForMount, suspensionsOf } from '../garbage/suspensions';
import { startTimer } from '../helpers/timers';
import { currentTarget } from '../ids/current';
import { load } from '../loads/loads';
import { find } from '../slice/table';
import { deleted, hasValue } from './properties/data';
import { type State, track } from './state';
import { OBSERVER } from './symbols';
import type { Suspending } from './view';

/**
 * Forgets a load's error soon after it is thrown. React retries the render at once and must get the same error, but an
 * error boundary's reset must load again. So this waits until no suspended sibling keeps React from showing the error.
 * After repeated failures it waits longer, so that a slow render cannot loop.
 */
function forgetSoon(suspensions: Map<string, Suspension>, suspension: Suspension): void {
  const { refusal, failures } = suspension;
  startTimer(
    () => {
      const loads = [...suspensions.values()].flatMap(({ promise }) => promise ?? []);
      if (loads.length) void Promise.all(loads).then(() => forgetSoon(suspensions, suspension));
      else if (suspension.refusal === refusal) suspension.refusal = undefined;
    },
    Math.min(1000, 50 * Math.max(0, failures - 3)),
  );
}

/**
 * Returns if the state has a value, and otherwise throws the load's promise or its error. `toLoad` returns the target
 * with this render's configuration, which React may not have committed yet.
 */
export function suspend(state: State<unknown>, toLoad: () => Target): void {
  if (track(state, hasValue)) return;
  const view = state[OBSERVER].committed;
  const { engine, target } = view;
  const { key } = view.asked.target;
  const suspensions = suspensionsOf(engine);
  if (target.idle) throwRefusal(idleRefusal(target));
  if (deleted(view)) throwRefusal(goneRefusal(target));
  const suspension = suspensions.get(key) ?? { failures: 0 };
  suspensions.set(key, suspension);
  if (suspension.refusal) {
    if (typeof window === 'object') forgetSoon(suspensions, suspension);
    throwRefusal(suspension.refusal);
  }
  // A load notifies the key's other readers, which must not happen inside a render.
  suspension.promise ??= Promise.resolve()
    .then(() => load(engine, currentTarget(engine, toLoad()), { reason: 'mount' }, { isAwaited: true }))
    .then(async (refusal) => {
      keepForMount(engine, suspension, view.key, key);
      if (view.entry.include) await relationsOf(target)?.include(engine, view, true);
      suspension.promise = undefined;
      suspension.refusal = refusal;
      suspension.failures = refusal ? suspension.failures + 1 : 0;
    });
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- this is how React 18 suspends
  throw suspension.promise;
}

/** What the Suspense hooks give their observers. */
export const SUSPENDING: Suspending = {
  // A streamed page may load data after it has sent its slice. That data will never appear in the sent slice, so the
  // entry reads the live store instead of waiting there.
  wasSent({ engine, committed, rendered }) {
    const slice = committed.sliceFor(true);
    const { key } = currentTarget(engine, rendered.asked.target, slice);
    return Boolean(find(slice.records, key) ?? find(slice.lists, key));
  },
  graceOf({ engine, asked }) {
    const [suspensions, { key }] = [suspensionsOf(engine), asked.target];
    if (!suspensions.has(key)) return 0;
    queueMicrotask(() => {
      suspensions.get(key)?.stopKeeping?.();
      suspensions.delete(key);
    });
    return SUSPENSE_GRACE;
  },
};
