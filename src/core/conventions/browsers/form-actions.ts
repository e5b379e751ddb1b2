// Guesses whether React handles a form's submit as an action, and so resets the form afterwards.

/**
 * Whether a form, or the button that has submitted it, has a function as its action. In the browser React writes a
 * `javascript:` URL in its place, and on a server it adds a name that starts with `$ACTION`.
 */
export const hasReactAction = (form: Element, submitter?: Element | null): boolean =>
  [form, submitter].some((element) =>
    element?.matches('[action^="javascript:"], [formaction^="javascript:"], [name^="$ACTION"]'),
  ) || form.querySelector('input[name^="$ACTION"]') !== null;
