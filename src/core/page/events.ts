// Tells which event of the page a method is being called for, also where the app has not passed the event on.
import { hasReactAction } from '../conventions/browsers/form-actions';
import { listenToPage } from './listening';

const TYPES = ['click', 'keydown', 'submit', 'reset'];

/** The latest event of those types, and its real target. A shadow root hides both from `window.event`. */
let latest: { event: Event; target: Partial<HTMLButtonElement>; isByReact?: boolean } | undefined;

/** For each form, how many of its actions React has yet to follow with a reset. */
const resetsDue = new WeakMap<object, number>();

/** Whether the user is resetting a form: by its reset button, or by a click or a key whose handler resets it. */
function isUserReset(): boolean {
  if (!latest || !/click|keydown/.test(latest.event.type)) return false;
  const { event, target } = latest;
  return (
    event.eventPhase !== event.NONE || (!event.defaultPrevented && Boolean(target.closest?.('[type=reset]')))
  );
}

function note(event: Event): void {
  if (event === latest?.event) return;
  const path = event.composedPath();
  const target = path[0] as HTMLButtonElement;
  const due = resetsDue.get(target) ?? 0;
  const isByReact = event.type === 'reset' && due > 0 && !isUserReset();
  if (isByReact) resetsDue.set(target, due - 1);
  if (event.type === 'submit' && hasReactAction(target, (event as SubmitEvent).submitter))
    resetsDue.set(target, due + 1);
  latest = { event, target, isByReact };
  // A submit and a reset do not leave their shadow root, but the click or the key that leads to them does.
  for (const node of path)
    if (node instanceof ShadowRoot) for (const type of TYPES) node.addEventListener(type, note, true);
}

/** Watches the page, until the returned function is called. Each caller has a listener of its own to take away. */
export const watchPage = (): (() => void) => listenToPage(TYPES, (event) => note(event));

/** The event that is being handled now. */
export function currentEvent(): Event | undefined {
  if (latest?.event.eventPhase) return latest.event;
  return typeof window === 'object' ? window.event : undefined;
}

/** Whether the event that is being handled is React's reset of a form after its action. */
export const isResetByReact = (): boolean => latest?.isByReact === true && latest.event === currentEvent();
