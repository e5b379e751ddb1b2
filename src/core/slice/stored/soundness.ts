// Tells whether what was stored can still be used. Storage may hold anything.
import { type Fields, MAX_DEPTH, isArray, isObject, own } from '../../json/json';
import type { Tables } from '../slice';

const isString = (value: unknown): boolean => typeof value === 'string';

const isFailure = (value: unknown): boolean => isString(own(value, 'message'));

const all = (value: unknown, test: (item: unknown) => boolean): boolean =>
  isArray(value) && value.every(test);

const optional = (value: unknown, test: (item: unknown) => boolean): boolean =>
  value === undefined || test(value);

const isPath = (path: unknown): boolean =>
  isArray(path) && path.length > 0 && path.length <= MAX_DEPTH && path.every(isString);

/** Whether a stored value is a sound edit. */
export const isEdit = (edit: unknown): boolean =>
  isPath(own(edit, 'path')) && all(own(edit, 'ignored') ?? [], isString);

/** Whether a stored value is a sound check. */
export const isCheck = (check: unknown): boolean => isEdit(check) && isArray(own(check, 'former'));

const isLoadable = (loadable: unknown): boolean =>
  isObject(loadable) && optional(loadable.failure, isFailure) && optional(loadable.shape, isObject);

const isErrors = (errors: unknown): boolean => isObject(errors) && Object.values(errors).every(isFailure);

/** Whether a stored value is a sound refusal. */
export const isRefusal = (refusal: unknown): boolean =>
  isFailure(own(refusal, 'failure')) && isErrors(own(refusal, 'fieldErrors'));

/** For each table, whether a stored item is sound. */
export const CHECKS: Record<keyof Tables, (item: Fields) => boolean> = {
  records: ({ value, failure, loads = {}, presumed = [] }) =>
    optional(value, isObject) &&
    optional(failure, isFailure) &&
    isObject(loads) &&
    all(Object.values(loads), isLoadable) &&
    all(presumed, isPath),
  lists: ({ paging, ...list }) =>
    optional(paging, () => isArray(own(paging, 'ids')) && isArray(own(paging, 'pages'))) && isLoadable(list),
  drafts: ({ edits, refusal, watched = [], checks = [], issues = {} }) =>
    all(edits, isEdit) &&
    isErrors(issues) &&
    optional(refusal, isRefusal) &&
    all(watched, isString) &&
    all(checks, isCheck),
  writes: ({ queue }) => all(queue, (write) => all(own(write, 'edits'), isEdit)),
  aliases: ({ to, id }) => isString(to) && id != null,
};
