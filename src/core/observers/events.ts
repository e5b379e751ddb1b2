// The events that methods take in place of their arguments.
import { tagOf } from '../json/json';
import { currentEvent } from '../page/events';

/** A DOM or React event, which a method takes in place of its arguments. */
export type EventLike = {
  preventDefault(): void;
};

/** A change event of an input with a `name`, or the path and the value themselves. */
export type Change = { target: object } | { property: string; value: unknown };

const isFormData = (given: unknown): boolean => tagOf(given) === 'FormData';

/** Keeps a button or a form from submitting the page. */
export const preventDefault = (event: unknown): void =>
  (event as Partial<EventLike> | undefined)?.preventDefault?.();

/** Whether a method is being called for the user's click, key or submit. `given` is its first argument. */
export function isUserAction(given: unknown): boolean {
  const { type = '', preventDefault } = (given ?? {}) as Partial<Event>;
  const isAction = (name = ''): boolean =>
    /^(submit|click|(key|mouse|pointer)(down|up|press)|touchend)$/.test(name);
  // React Native's press has no type.
  const isEvent = preventDefault !== undefined && (!type || isAction(type));
  return isEvent || isFormData(given) || isAction(currentEvent()?.type);
}

/** Whether a form's handler has received another form's event. React lets events bubble out of a form in a portal. */
export function isOfOtherForm(given: unknown): boolean {
  const { type = '', target, currentTarget } = (given ?? {}) as Partial<Event>;
  const isForm = (currentTarget as Element | undefined)?.tagName === 'FORM';
  return /^(submit|reset)$/.test(type) && isForm && target !== currentTarget;
}

/**
 * React resets a form after its action, and then its selects and checkboxes no longer show the draft. If the method was
 * called as a form's action, this returns a function that cancels that reset.
 */
export function resetGuard(given: unknown): (() => void) | undefined {
  const form = isFormData(given) ? currentEvent()?.target : undefined;
  const cancel = (event: Event): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  return form ? () => form.addEventListener('reset', cancel, { capture: true, once: true }) : undefined;
}
