// Writes the generated module.
import { type Conventions, DEFAULTS } from '../model/dialects';
import type { Model } from '../model/model';
import type { RelationField } from '../model/records';
import type { Resource } from '../model/resources';
import { commentOf, keyOf, listOfTexts, objectOf, quote } from './code';
import { Types } from './types';

const HEADER = `// Written by \`reflorp openapi\`, which replaces any change here.
// To change an entity, spread it in a file of your own.`;

function dialectEntries(conventions: Conventions, base: Conventions): string[] {
  const { trailingSlash, suffix, updateMethod, ...paths } = { ...base, ...conventions };
  const isNew = (part: keyof Conventions): boolean => (conventions[part] ?? base[part]) !== base[part];
  const plain = Object.entries({ trailingSlash, suffix, updateMethod }).flatMap(([part, value]) =>
    isNew(part as keyof Conventions) ? `${part}: ${typeof value === 'string' ? quote(value) : value}` : [],
  );
  const envelope = Object.entries(paths).flatMap(([part, path]) => (path ? `${part}: ${quote(path)}` : []));
  return (['records', 'record', 'body'] as const).some(isNew)
    ? [...plain, `envelope: ${objectOf(envelope)}`]
    : plain;
}

function relationEntry([name, { to, isMany, key }]: [string, RelationField]): string {
  return `${keyOf(name)}: ${isMany ? 'many' : 'one'}(${quote(to.name)}${key ? `, { key: ${quote(key)} }` : ''})`;
}

function entityEntry({ models, conventions }: Model, resource: Resource, type: string): string {
  const { name, plural, path, isSingleton, isShallow, parents } = resource;
  const { idField = 'id', readOnly, secret, relations } = models.of(resource);
  const own = conventions.own.get(resource);
  const parentNames = parents.map((parent) => parent.name);
  const entries = [
    isSingleton ? 'singleton: true' : plural !== `${name}s` && `plural: ${quote(plural)}`,
    path !== (isSingleton ? name : plural) && `path: ${quote(path)}`,
    parents.length > 0 &&
      `parent: ${parents.length > 1 ? listOfTexts(parentNames) : quote(parentNames.join())}`,
    isShallow && 'shallow: true',
    idField !== 'id' && `idField: ${quote(idField)}`,
    `type: typeOf<${type}>()`,
    readOnly.length > 0 && `readOnly: ${listOfTexts(readOnly)}`,
    secret.length > 0 && `secret: ${listOfTexts(secret)}`,
    relations.size > 0 && `relations: ${objectOf([...relations].map(relationEntry))}`,
    own && `dialect: ${objectOf(['...dialect', ...dialectEntries(own, conventions.shared)])}`,
  ];
  return `${keyOf(name)}: ${objectOf(entries.filter((entry) => typeof entry === 'string'))}`;
}

/** Each resource's type, and the declarations of all types. Resources with the very same records share a type. */
function typesFor({ schemas, resources, models }: Model): {
  names: Map<Resource, string>;
  declarations: string[];
} {
  const types = new Types(schemas);
  const names = new Map<Resource, string>();
  const ownerOf = (resource: Resource): Resource | undefined =>
    models.owners.get(models.of(resource).schema ?? {});
  const outline = (resource: Resource): string => {
    const { fields, idField, relations } = models.of(resource);
    return JSON.stringify([
      [...fields.keys()].sort(),
      resource.isSingleton || idField,
      [...relations.keys()],
    ]);
  };
  const sharesType = (resource: Resource): boolean => {
    const owner = ownerOf(resource);
    return (
      owner !== undefined &&
      owner !== resource &&
      (resource.isSingleton
        ? [...models.of(resource).fields.keys()].every((name) => models.of(owner).fields.has(name))
        : outline(owner) === outline(resource))
    );
  };
  const declaring = resources.filter((resource) => !sharesType(resource));
  for (const resource of declaring)
    names.set(
      resource,
      types.reserve(resource.name, ownerOf(resource) === resource ? models.of(resource).schema : undefined),
    );
  for (const resource of resources.filter(sharesType))
    names.set(resource, names.get(ownerOf(resource) as Resource) as string);

  const records = declaring.map((resource) => {
    const { schema, fields, relations } = models.of(resource);
    const replaced = new Map(
      [...relations].map(([name, { to, isMany }]) => {
        const orNull = schemas.isNullable(fields.get(name)?.schema) ? ' | null' : '';
        return [name, `${names.get(to)}${isMany ? '[]' : ''}${orNull}`];
      }),
    );
    const rest = !schema || schema.additionalProperties ? ['unknown'] : undefined;
    return `${commentOf(schema?.description)}export interface ${names.get(resource)} ${types.members(fields, replaced, rest)}`;
  });
  return { names, declarations: [...records, ...types.declarations()] };
}

/** The module's code. */
export function moduleOf(model: Model): string {
  const { resources, models, conventions } = model;
  const { names, declarations } = typesFor(model);
  const kinds = resources.flatMap((resource) =>
    [...models.of(resource).relations.values()].map(({ isMany }) => (isMany ? 'many' : 'one')),
  );
  const imports = [
    "import { type Dialect, typeOf } from 'reflorp';",
    ...(kinds.length
      ? [`import { ${[...new Set(kinds)].sort().join(', ')} } from 'reflorp/relations';`]
      : []),
  ];
  const entities = resources.map((resource) => entityEntry(model, resource, names.get(resource) as string));
  const parts = [
    [HEADER, ...imports].join('\n'),
    ...declarations,
    `export const dialect: Dialect = ${objectOf(dialectEntries(conventions.shared, DEFAULTS))};`,
    `export const entities = ${objectOf(entities, 0)} as const;`,
  ];
  return `${parts.join('\n\n')}\n`;
}
