import { settle } from './api';

/** Fires a bare event, such as `focus` at the window. */
export const fire = (target, type) => settle(() => target.dispatchEvent(new Event(type)));

/** Hides or shows the tab. As in a browser, the event bubbles. */
export function setVisibility(state) {
  jest.spyOn(document, 'visibilityState', 'get').mockReturnValue(state);
  return settle(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })));
}
