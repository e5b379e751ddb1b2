// Refuses the options that would otherwise be ignored, or fail far from their cause.
import { didYouMean } from '../helpers/suggest';
import { isArray, isObject, own } from '../json/json';
import type { Configuration, EntityOptions } from './configuration';
import type { Dialect } from './dialect';

const SHARED =
  'dialect staleTime gcTime retry refetchOnFocus refetchOnReconnect optimistic lock readBack sendParsed uploads scope';
const TOP = 'entities baseUrl getUrl request messages plugins';
const OWN =
  'plural parent defaults idField path shallow parentField singleton schema type queries newestFirst verbatim relations idsParam touches readOnly secret unchecked';
const REQUEST = 'cache credentials fetch headers timeout maxBytes redirect onUnauthorized';

/** Throws unless the configuration meets a condition. */
export function assertOption(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(`Reflorp's configuration: ${message}`);
}

function checkNames(options: object, known: string, where: string): void {
  const names = known.split(' ');
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) assertOption(false, `"${unknown}"${where} is no option.${didYouMean(unknown, names)}`);
}

function checkDialect(dialect: Dialect, where: string): void {
  const { paging, arrays = 'repeat', updateBody = 'changes', multipart = 'php' } = dialect;
  assertOption(
    /^(repeat|brackets|indices|php|comma)$/.test(arrays),
    `"arrays"${where} must be 'repeat', 'brackets', 'indices', 'php' or 'comma'.`,
  );
  assertOption(/^(changes|record)$/.test(updateBody), `"updateBody"${where} must be 'changes' or 'record'.`);
  assertOption(
    /^(rails|django|php)$/.test(multipart),
    `"multipart"${where} must be 'rails', 'django' or 'php'.`,
  );
  const {
    envelope = {},
    errors = { list: '', message: '' },
    parentFilter = '{field}',
    entityDefaults = {},
  } = dialect;
  const arePaths = (paths: unknown[]): boolean =>
    paths.every((path) => path === undefined || typeof path === 'string');
  assertOption(
    isObject(envelope) && arePaths(Object.values(envelope)),
    `"envelope"${where} has dotted paths: { records: 'data', total: 'meta.total' }.`,
  );
  checkNames(envelope, 'records record total body', ` of "envelope"${where}`);
  checkNames(errors, 'list field message', ` of "errors"${where}`);
  assertOption(
    arePaths(Object.values(errors)) && errors.list !== undefined && errors.message !== undefined,
    `"errors"${where} has dotted paths: { list: 'errors', field: 'path', message: 'message' }.`,
  );
  assertOption(
    String(parentFilter).includes('{field}'),
    `"parentFilter"${where} must have {field} in it: 'filter[{field}][_eq]'.`,
  );
  checkNames(entityDefaults, 'idField scope queries', ` of "entityDefaults"${where}`);
  if (!paging) return;
  const { page, offset, limit = '', size = 1 } = paging;
  assertOption(
    typeof (page ?? offset) === 'string' && !(page && offset) && typeof limit === 'string' && size > 0,
    `"paging"${where} names parameters, and has a page or an offset: { offset: 'offset', limit: 'limit', size: 25 }.`,
  );
  checkNames(paging, 'page offset limit size first', ` of "paging"${where}`);
}

/** Checks the top-level options or, if `entity` is given, the options of that entity. */
export function checkOptions(options: Partial<Configuration & EntityOptions>, entity?: string): void {
  const where = entity ? ` of "${entity}"` : '';
  const { dialect, lock, schema, request, queries, uploads, messages = {}, plugins = [] } = options;
  checkNames(options, `${SHARED} ${entity ? OWN : TOP}`, where);
  checkNames(request ?? {}, REQUEST, ' of "request"');
  assertOption(
    !dialect || typeof dialect === 'object',
    `the dialect${where} must be an object. Call a preset: rails().`,
  );
  if (dialect) checkDialect(dialect, where);
  checkNames(queries ?? {}, 'list single create update del', ` of "queries"${where}`);
  for (const name of ['verbatim', 'readOnly', 'secret', 'unchecked', 'scope'] as const)
    assertOption(Array.isArray(options[name] ?? []), `"${name}"${where} must be an array of field names.`);
  assertOption(
    !lock || lock === 'etag' || (isObject(lock) && lock.field),
    `the lock${where} must be 'etag' or { field }.`,
  );
  assertOption(
    isObject(messages) &&
      Object.values(messages).every((each) => /^(string|function|undefined)$/.test(typeof each)),
    `"messages" maps each code to a text or a function: { ...english, network: 'You are offline.' }.`,
  );
  assertOption(
    isArray(plugins) && plugins.every((plugin) => typeof own(plugin, 'start') === 'function'),
    '"plugins" is an array of what the plugins return: [persist({ user })].',
  );
  const { maxBytes = 1 } = request ?? {};
  assertOption(
    typeof maxBytes === 'number' && maxBytes > 0,
    '"maxBytes" must be a number of bytes, or Infinity.',
  );
  assertOption(!uploads || uploads.send, `"uploads"${where} must be multipart() or uploadFirst(…).`);
  assertOption(
    !schema || schema['~standard'],
    `the schema${where} is no Standard Schema. Wrap a JSON Schema in jsonSchema().`,
  );
}
