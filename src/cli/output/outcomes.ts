// Says for each operation what has been made of it, or why nothing has.
import { type Operation, PARAMETER } from '../document/operations';
import type { Model } from '../model/model';
import { type Place, type Role, isRegular, routeKey, wayInto } from '../model/places';
import { type Resource, usesRecordsOf } from '../model/resources';
import { listOfTexts, quote } from './code';

const USES: Record<Role, (name: string, plural: string) => string> = {
  list: (_, plural) => `lists ${plural}`,
  create: (name) => `creates ${name}`,
  load: (name) => `loads ${name}`,
  update: (name) => `saves ${name}`,
  delete: (name) => `deletes ${name}`,
};

/** Whether the URL that Reflorp makes for an operation has the operation's own ending. */
function endingProblem(
  { conventions }: Model,
  resource: Resource,
  role: Role,
  { hasSlash, suffix }: Operation,
): string {
  const dialect = { ...conventions.shared, ...conventions.own.get(resource) };
  const isCollection = !resource.isSingleton && (role === 'list' || role === 'create');
  const addsSlash = dialect.trailingSlash === 'lists' ? isCollection : dialect.trailingSlash;
  return addsSlash === hasSlash && dialect.suffix === suffix
    ? ''
    : ', but its URL ends unlike the others. Correct that with getUrl';
}

/** Why an operation has no role, and how an app can still use it. */
function whyNot(
  { schemas }: Model,
  operation: Operation,
  byRoute: ReadonlyMap<string, [Resource, Place]>,
): string {
  const { method, route, isFile } = operation;
  const other = method === 'GET' ? 'Use useRequest' : 'Use client.request';
  if (!/^(GET|POST|PUT|PATCH|DELETE)$/.test(method)) return `left out: no entity uses ${method}`;
  if (isFile && method === 'GET') return 'left out: its reply is not JSON';
  if (route[0] === PARAMETER)
    return 'left out: its path starts with a parameter. Put that into --prefix and baseUrl';
  if (!isRegular(route)) return `left out: its path has no form that an entity can have. ${other}`;
  const split = route.findLastIndex((_, index) => byRoute.has(routeKey(route.slice(0, index + 1)))) + 1;
  const [resource, place] = byRoute.get(routeKey(route.slice(0, split))) ?? [];
  if (!resource || !place) return `left out: it is no record and no list. ${other}`;
  const { name, plural, isSingleton } = resource;
  const isRecord = isSingleton || route[split] === PARAMETER;
  const action = route.slice(split + Number(route[split] === PARAMETER));
  const update = place.operations.update?.method;
  if (!action.length && isRecord && method === 'PUT' && update === 'PATCH')
    return `left out: ${name} is saved with PATCH`;
  if (!action.length && method === 'GET' && !isRecord && !place.operations.list)
    return `left out: no rows were found in its reply. Name them in the dialect's envelope`;
  if (!action.length || action.includes(PARAMETER))
    return `left out: it is none of the requests of ${name}. ${other}`;
  const named = action.length > 1 ? listOfTexts(action) : quote(action.join());
  const way = method === 'GET' && !isRecord && wayInto(schemas, place, operation);
  if (way === 'list') return `lists ${plural}, for an entry with path: ${named}`;
  if (way === 'record') return `loads ${name}, for an entry with id: ${named}`;
  if (method === 'GET') return `left out: it is no record and no list. ${other}`;
  return `left out: use call(${named}${method === 'POST' ? '' : `, { method: '${method}' }`}) of ${isRecord ? name : plural}`;
}

/** A line for each operation. */
export function outcomesOf(model: Model): string[] {
  const { operations, resources } = model;
  const outcomes = new Map<Operation, string>();
  const byRoute = new Map<string, [Resource, Place]>();
  for (const resource of resources) {
    for (const place of resource.places) {
      byRoute.set(routeKey(place.route), [resource, place]);
      for (const [role, operation] of Object.entries(place.operations) as [Role, Operation | undefined][]) {
        if (!operation) continue;
        const isUsed = role === 'list' || role === 'create' || usesRecordsOf(resource, place);
        const use =
          USES[role](resource.name, resource.plural) + endingProblem(model, resource, role, operation);
        outcomes.set(operation, isUsed ? use : `left out: ${resource.name} has a shorter URL`);
      }
    }
  }
  const width = Math.min(
    50,
    operations.reduce((most, { path }) => Math.max(most, path.length), 0),
  );
  return operations.map((operation) => {
    const outcome = operation.outcome ?? outcomes.get(operation) ?? whyNot(model, operation, byRoute);
    return `${operation.method.padEnd(7)} ${operation.path.padEnd(width)}  ${outcome}`;
  });
}
