// Decides which field shows an error whose path has no field of its own.
import type { FieldErrors } from '../../core/json/errors';
import { type Path, parsePath, parsePaths } from '../../core/json/path';

/** A path and each path above it, from the top down. */
const startsOf = (path: Path): string[] => path.map((_, index) => path.slice(0, index + 1).join('.'));

/** For each path at or above a field, the first of the least nested fields under it. */
function nearestBelow(fields: readonly string[]): Map<string, string> {
  const nearest = new Map<string, string>();
  const paths = parsePaths(fields).sort((a, b) => a.length - b.length);
  for (const path of paths)
    for (const start of startsOf(path)) if (!nearest.has(start)) nearest.set(start, path.join('.'));
  return nearest;
}

/**
 * Maps each field to the path of the error that it shows. A field's own error comes first. An error without a field
 * goes to the nearest field above or below it, such as an error of `address` to `address.city`.
 */
export function placeErrors(errors: FieldErrors, fields: readonly string[]): Record<string, string> {
  const names = Object.keys(errors);
  const known = new Set(fields);
  const placed = new Map(names.filter((name) => known.has(name)).map((name) => [name, name]));
  const others = names.filter((name) => !placed.has(name));
  const below = nearestBelow(others.length ? fields : []);
  for (const name of others) {
    const path = parsePath(name);
    const above = startsOf(path).findLast((start) => known.has(start));
    const under = below.get(path.join('.'));
    const distance = (field?: string): number =>
      field ? Math.abs(parsePath(field).length - path.length) : Infinity;
    const nearest = distance(above) <= distance(under) ? above : under;
    if (nearest && !placed.has(nearest)) placed.set(nearest, name);
  }
  return Object.fromEntries(placed);
}
