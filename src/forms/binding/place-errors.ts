// Decides which field shows an error whose path has no field of its own.
import { type FieldErrors, concerns } from '../../paths/errors';
import { parsePath } from '../../paths/path';

/**
 * Maps each field to the path of the error that it shows. A field's own error comes first. An error without a field
 * goes to the nearest field above or below it, such as an error of `address` to `address.city`.
 */
export function placeErrors(errors: FieldErrors, fields: readonly string[]): Record<string, string> {
  const names = Object.keys(errors);
  const placed = new Map(names.filter((name) => fields.includes(name)).map((name) => [name, name]));
  for (const name of names.filter((each) => !placed.has(each))) {
    const path = parsePath(name);
    const depth = (field: string): number => parsePath(field).length;
    const distance = (field: string): number => Math.abs(depth(field) - path.length);
    const [nearest] = fields
      .filter((field) => field && concerns(path, parsePath(field)))
      .sort((a, b) => distance(a) - distance(b) || depth(a) - depth(b));
    if (nearest && !placed.has(nearest)) placed.set(nearest, name);
  }
  return Object.fromEntries(placed);
}
