// Lists a document's operations in one form, for Swagger 2.0 and OpenAPI 3.
import { type Fields, isObject, own } from '../../core/json/json';
import type { Refs } from './refs';
import { arrayIn, isTyped, objectIn } from './schemas';

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'trace'];

/** Stands for any parameter in a route. */
export const PARAMETER = '{}';

/** One method of one path. */
export interface Operation {
  /** In capitals. */
  method: string;
  /** As the document spells it. */
  path: string;
  /** The path's segments after the prefix and before the suffix, each parameter as `{}`. */
  route: readonly string[];
  hasSlash: boolean;
  /** Such as `.json`. */
  suffix: string;
  /** The path's last parameter. */
  last: { name: string; schema: Fields } | undefined;
  /** The schemas of the query's parameters, by name. */
  query: Map<string, Fields>;
  /** The JSON schemas of the request's body and of the good reply. */
  body: Fields | undefined;
  reply: Fields | undefined;
  /** Whether the good reply is declared, but not as JSON. */
  isFile: boolean;
  /** What has been made of it, or why nothing has. */
  outcome?: string;
}

const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);

const isJson = (type: unknown): boolean => /json|\*\/\*/i.test(String(type));

/** The JSON schema of a request's body or of a reply. Swagger 2.0 has no `content`. */
function schemaIn(holder: Fields): Fields | undefined {
  const content = objectIn(holder.content);
  const types = Object.keys(content).filter(isJson);
  const type = types.find((each) => each.startsWith('application/json')) ?? types[0];
  const schema = objectIn(type ? own(content[type], 'schema') : holder.schema);
  return isTyped(schema) ? schema : undefined;
}

function readOperation(
  refs: Refs,
  path: string,
  shared: Fields,
  operation: Fields,
): Pick<Operation, 'last' | 'query' | 'body' | 'reply' | 'isFile'> {
  const parameters = [...arrayIn(shared.parameters), ...arrayIn(operation.parameters)].map((each) =>
    refs.follow(each),
  );
  const named = (place: string): Map<string, Fields> =>
    new Map(
      parameters
        .filter((each) => each.in === place)
        .map((each) => [String(each.name), objectIn(each.schema ?? each)]),
    );
  const replies = objectIn(operation.responses);
  const status = Object.keys(replies).find((each) => each.startsWith('2'));
  const good = refs.follow(status && replies[status]);
  const types = [...Object.keys(objectIn(good.content)), ...arrayIn(operation.produces)];
  const lastName = /\{([^{}]*)\}[^{]*$/.exec(path)?.[1];
  return {
    last: lastName === undefined ? undefined : { name: lastName, schema: named('path').get(lastName) ?? {} },
    query: named('query'),
    body: schemaIn(parameters.find((each) => each.in === 'body') ?? refs.follow(operation.requestBody)),
    reply: schemaIn(good),
    isFile: types.length > 0 && !types.some(isJson),
  };
}

/** All operations of a document. Those outside `prefix` have their outcome already. */
export function operationsOf(document: Fields, refs: Refs, prefix = ''): Operation[] {
  const start = segmentsOf(prefix);
  return Object.entries(objectIn(document.paths)).flatMap(([path, item]) => {
    const shared = refs.follow(item);
    const suffix = /\.json(?=\/?$)/.exec(path)?.[0] ?? '';
    const segments = segmentsOf(suffix ? path.replace(/\.json\/?$/, '') : path);
    const isOutside = start.some((segment, index) => segment !== segments[index]);
    const route = segments.slice(start.length).map((segment) => segment.replace(/\{[^{}]*\}/g, PARAMETER));
    return METHODS.filter((method) => isObject(shared[method])).map((method) => ({
      method: method.toUpperCase(),
      path,
      route,
      hasSlash: path.endsWith('/'),
      suffix,
      ...readOperation(refs, path, shared, objectIn(shared[method])),
      ...(isOutside && { outcome: 'left out: it is not under the prefix' }),
    }));
  });
}
