// Guesses what an OpenAPI document may mean without saying so. These are only ever suggested.
import { snake } from '../../json/casing';

/** The fields that may hold a record's id, where it has no `id` and its URL names no field. */
export const idCandidates = (name: string): string[] => [
  '_id',
  'uuid',
  'documentId',
  `${name}Id`,
  `${snake(name)}_id`,
];

/** What a field such as `assigneeId` or `tag_ids` seems to point at. */
export function pointedAtBy(field: string): { name: string; isMany: boolean } | undefined {
  const [, name, many] = /^(.+?)(?:_id|Id|ID)(s)?$/.exec(field) ?? [];
  return name ? { name, isMany: many !== undefined } : undefined;
}

/** The dialect's `paging` that a list's query parameters seem to ask for. */
export function pagingIn(parameters: readonly string[]): Record<string, string> | undefined {
  const named = (pattern: RegExp): string | undefined => parameters.find((name) => pattern.test(name));
  const page = named(/^_?page(_?(number|num|no))?$|\[(page|number)\]$/i);
  const offset = named(/^[_$]?(offset|skip|start)$/i);
  const limit = named(/^[_$]?(limit|size|take|top|per_?page|page_?size)$|\[(page)?size\]$/i);
  const start = page ?? offset;
  return start ? { [page ? 'page' : 'offset']: start, ...(limit && { limit }) } : undefined;
}
