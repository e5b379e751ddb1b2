// What the app has to know or decide: things that the document leaves open, or only hints at.
import { pagingIn, pointedAtBy } from '../../core/conventions/openapi/suspects';
import { hasKeys } from '../../core/helpers/objects';
import type { Fields } from '../../core/json/json';
import { getIn } from '../../core/json/path';
import { objectIn, typesOf } from '../document/schemas';
import { operationsFor } from '../model/dialects';
import type { Model } from '../model/model';
import { camelCase, pluralOf, singular, wordsOf } from '../model/names';
import { type Resource, mainPlace } from '../model/resources';
import { keyOf, listOfTexts, objectOf, quote } from './code';

function aboutFields(
  { schemas, models }: Model,
  resource: Resource,
  byName: ReadonlyMap<string, Resource>,
): string[] {
  const { fields, relations, idField } = models.of(resource);
  const keys = new Set([...relations.values()].map(({ key }) => key));
  return [...fields].flatMap(([field, { schema }]) => {
    if (field === idField || relations.has(field) || keys.has(field)) return [];
    const where = `${resource.name}.${field}`;
    const held = models.heldBy(schema).held.flatMap((each) => each?.name ?? []);
    if (held.length > 1)
      return `${where} holds one of several entities. To relate them, add one(${listOfTexts(held)}) with a typeKey.`;
    if (held.length)
      return `${where} stays an embedded ${held.join()}, since it cannot be found by its id alone.`;
    const items = schemas.itemsOf(schema);
    const pointed = pointedAtBy(field);
    const name = camelCase(singular(wordsOf(pointed?.name ?? field)));
    const to = byName.get(name);
    const isId =
      schemas.isScalar(items ?? schema) &&
      (pointed ?? (to && typesOf(schemas.inner(items ?? schema)).includes('integer')));
    if (!isId || (to && resource.parents.includes(to))) return [];
    const own = pointed
      ? camelCase(items ? pluralOf(singular(wordsOf(pointed.name)), undefined) : wordsOf(pointed.name))
      : field;
    const related = relations.get(own)?.to ?? to;
    const call = `${items ? 'many' : 'one'}(${quote(related?.name ?? 'ENTITY')}${pointed ? `, { key: ${quote(field)} }` : ''})`;
    return `${where} may be a relation. If so, add relations: { ${keyOf(own)}: ${call} }.`;
  });
}

function aboutEntity({ models, conventions }: Model, resource: Resource): string[] {
  const { name, isSingleton, places } = resource;
  const { schema, idField } = models.of(resource);
  const hasOperations = places.some(({ operations }) => Object.values(operations).some(Boolean));
  return [
    !hasOperations && `${name} has no operation. It is there as a parent.`,
    hasOperations && !schema && `${name} has no schema, so its fields are unknown.`,
    schema &&
      mainPlace(resource).isFromBody &&
      `No reply of ${name} has a schema, so its type comes from its requests.`,
    !isSingleton && !idField && `No field of ${name} looks like its id. Set its idField.`,
    conventions.own.has(resource) &&
      `${name} has a dialect of its own. What you add to the shared dialect, add to that too.`,
  ].filter((line) => typeof line === 'string');
}

function aboutPaging({ schemas, resources }: Model): string[] {
  const plurals = new Map<string, Set<string>>();
  for (const resource of resources) {
    for (const { query, reply } of operationsFor(resource, ['list'])) {
      const paging = pagingIn([...query.keys()]);
      // Reflorp follows a link to the next page by itself.
      if (!paging || schemas.fieldsOf(reply).has('next')) continue;
      const size = schemas.refs.follow(query.get(paging.limit ?? '')).default;
      const entries = Object.entries(paging).map(([part, name]) => `${part}: ${quote(name)}`);
      const code = objectOf(typeof size === 'number' ? [...entries, `size: ${size}`] : entries, Infinity);
      plurals.set(code, (plurals.get(code) ?? new Set<string>()).add(resource.plural));
    }
  }
  return [...plurals].map(
    ([code, names]) => `${[...names].join(', ')} may be paged. If so, add paging: ${code} to the dialect.`,
  );
}

function aboutBaseUrl({ resources }: Model, document: Fields, prefix: string): string[] {
  const declared = getIn(document, ['servers', '0', 'url']) ?? document.basePath;
  const base = `${typeof declared === 'string' ? declared.replace(/\/$/, '') : ''}${prefix && `/${prefix.replace(/^\/|\/$/g, '')}`}`;
  const starts = resources
    .filter(({ places }) => !places[0]?.parent)
    .map(({ path }) => path.split('/').slice(0, -1));
  const [first = []] = starts;
  const differsAt = first.findIndex((segment, index) => starts.some((other) => other[index] !== segment));
  const common = differsAt < 0 ? first : first.slice(0, differsAt);
  return [
    ...(base ? [`Set baseUrl to ${quote(base)}, or to wherever your app reaches that.`] : []),
    ...(common.length
      ? [`All entities lie under /${common.join('/')}. To leave that to baseUrl, add it to --prefix.`]
      : []),
  ];
}

/** A line for each suggestion. */
export function suggestionsOf(model: Model, document: Fields, prefix = ''): string[] {
  const { resources, schemas } = model;
  const byName = new Map(resources.map((resource) => [resource.name, resource]));
  return [
    ...aboutBaseUrl(model, document, prefix),
    ...aboutPaging(model),
    ...resources.flatMap((resource) => [
      ...aboutEntity(model, resource),
      ...aboutFields(model, resource, byName),
    ]),
    ...[...schemas.refs.remote].map(
      (ref) =>
        `The $ref "${ref}" leads to another file, and was not followed. Bundle the document into one file.`,
    ),
    ...(hasKeys(objectIn(document.webhooks))
      ? ['The webhooks were left out, since the server sends those.']
      : []),
  ];
}
