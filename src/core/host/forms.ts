// A form's way into the ORM. This file must import none of it, since forms on plain states do without.
import type { FormLink, FormSource } from '../observers/form-link';
import { OBSERVER } from '../observers/symbols';

/** What a form binds to, if `state` is the state object of a record or a list. */
export const formLinkOf = (state: unknown): FormLink | undefined =>
  (state as { [OBSERVER]?: FormSource } | null | undefined)?.[OBSERVER]?.link;
