// The frame around an input.
import type { HTMLAttributes, ReactElement, ReactNode } from 'react';
import { messageOf } from '../../core/entities/failure';
import { pickBy } from '../../core/helpers/objects';
import type { FieldError } from '../../core/json/errors';
import type { Fields } from '../../core/json/json';

/** The props of {@link Field}. */
export interface FieldProps extends HTMLAttributes<HTMLDivElement> {
  label?: ReactNode;
  /** The input's id. The error's id is this with `-error`, for the input's `aria-describedby`. */
  htmlFor?: string;
  error?: FieldError;
  changed?: boolean;
}

/** Joins class names or ids, leaving out the empty ones. */
export const words = (...parts: unknown[]): string | undefined =>
  parts.filter(Boolean).join(' ') || undefined;

/** Reflorp's own props, which are not passed on to the DOM element. */
const OURS =
  /^(path|value|source|data|error|changed|conflict|loading|updating|updated|mode|loadedAt|onChange|onError|label|multiline|allowEmpty|onPressEnter|options|locale)$/;

/** The props that an input passes on to its element. */
export const nativeProps = (props: Fields): Fields => pickBy(props, (name) => !OURS.test(name));

/** The error message for the input whose id is `of`. */
export function ErrorMessage({
  of,
  error,
}: {
  of: string | undefined;
  error: FieldError | undefined;
}): ReactNode {
  return (
    error && (
      <div className="reflorp-error" id={of && `${of}-error`} role="alert">
        {messageOf(error)}
      </div>
    )
  );
}

/**
 * A label and an error around an input, as the built-in fields have them.
 * @example <Field label="Rating" htmlFor={id} error={error}><Stars id={id} /></Field>
 */
export function Field({
  label,
  htmlFor,
  error,
  changed,
  className,
  children,
  ...rest
}: FieldProps): ReactElement {
  return (
    <div className={words('reflorp-field', className)} data-changed={changed || undefined} {...rest}>
      {label != null && (
        <label className="reflorp-label" htmlFor={htmlFor}>
          {label}
        </label>
      )}
      {children}
      <ErrorMessage of={htmlFor} error={error} />
    </div>
  );
}
