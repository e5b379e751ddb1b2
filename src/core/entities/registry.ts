// Checks a configuration, and finds its entities by name.
import { inDevelopment } from '../helpers/development';
import { didYouMean } from '../helpers/suggest';
import { type Fields, isObject, toJson } from '../json/json';
import type { Configuration, EntityOptions } from './configuration';
import { isKeyName } from './keys';
import { assertOption, checkOptions } from './options';
import type { RelatedFields } from './relation';

/** An entity from the configuration, validated and with its defaults filled in. */
export interface Entity {
  name: string;
  plural: string;
  idField: string;
  defaults: Fields;
  /** Its possible parents, the most deeply nested first. */
  parents: Entity[];
  children: Entity[];
  depth: number;
  /** Whether the id alone, without the parent's, names a record. */
  flat: boolean;
  relations?: RelatedFields;
  /** It stands for an endpoint of `useRequest`. Its one record has the whole reply, whatever that is, under `body`. */
  isEndpoint?: boolean;
  /** The entity's own options, merged over the shared options. */
  options: Configuration & EntityOptions;
}

/** Entities by name and by plural. */
export type Registry = Map<string, Entity>;

function link(entity: Entity, registry: Registry): void {
  const { relations = {}, touches = [] } = entity.options;
  const [first] = Object.values(relations);
  assertOption(
    Object.values(relations).every(isObject),
    `make the relations of "${entity.name}" with one() and many().`,
  );
  entity.relations = first?.link(entity as never, registry as never) as RelatedFields | undefined;
  for (const name of touches) {
    const isKnown = name in relations || entity.parents.some((parent) => parent.name === name);
    assertOption(isKnown, `"${entity.name}" touches "${name}", which has to be its parent or a relation.`);
  }
}

/**
 * Fills `registry` from a configuration. Entities that it already holds are changed in place, so that mounted
 * readers use a new token or `baseUrl` without rendering.
 */
export function configure(registry: Registry, configuration: Configuration): Registry {
  const declared = (configuration as Partial<Configuration> | undefined)?.entities;
  assertOption(
    isObject(declared),
    'declare "entities", such as { entities: { board: { plural: "boards" } } }.',
  );
  const check = inDevelopment(() => process.env.NODE_ENV !== 'production' && checkOptions);
  check?.(configuration);
  const found: Registry = new Map();

  const add = (name: string, trail: string[]): Entity => {
    const chain = [...trail, name];
    assertOption(
      !trail.includes(name),
      `the parents are circular (${chain.join(' > ')}). Remove one "parent".`,
    );
    const known = found.get(name);
    if (known?.name === name) return known;
    const own = declared[name];
    assertOption(isObject(own), `the entity "${name}" must be an object, such as {}.`);
    check?.(own, name);
    const given: Entity['options'] = { ...configuration, ...own };
    const options = { ...given.dialect?.entityDefaults, ...given };
    const { plural = `${name}s`, idField = 'id', parent = [], shallow, parentField, singleton } = options;
    const parents = [parent].flat().map((parentName) => {
      if (!Object.hasOwn(declared, parentName)) {
        const hint = didYouMean(parentName, Object.keys(declared));
        assertOption(false, `the parent "${parentName}" of "${name}" is no entity.${hint}`);
      }
      return add(parentName, chain);
    });
    assertOption(
      parents.length === 1 || !parentField,
      `"${name}" has a "parentField", so give it one "parent".`,
    );
    parents.sort((a, b) => b.depth - a.depth);

    const entity: Entity = Object.assign(registry.get(name) ?? {}, {
      name,
      plural,
      idField,
      defaults: toJson(options.defaults ?? {}, [name, 'defaults']) as Fields,
      parents,
      children: [],
      depth: (parents[0]?.depth ?? 0) + 1,
      flat: !singleton && !!(shallow || parentField || parents.length > 1),
      options,
    });
    for (const each of parents) each.children.push(entity);
    for (const alias of singleton ? [name] : [name, plural]) {
      assertOption(isKeyName(alias), `rename "${alias}" without / : ? + and @. Its URL can go in "path".`);
      assertOption(
        !found.has(alias),
        `"${alias}" names two things. Change a name or a "plural"; "path" keeps the URL.`,
      );
      found.set(alias, entity);
    }
    return entity;
  };

  for (const name of Object.keys(declared)) add(name, []);
  for (const entity of new Set(found.values())) link(entity, found);
  registry.clear();
  for (const [name, entity] of found) registry.set(name, entity);
  return registry;
}

/** The entity with this name or plural. */
export function findEntity(registry: Registry, name: string): Entity {
  const entity = registry.get(name);
  if (entity) return entity;
  throw new Error(
    `Unknown entity "${name}".${didYouMean(name, [...registry.keys()])} Entities are declared in the configuration.`,
  );
}

/** Whether an entity's updates send the whole record. */
export const sendsRecord = ({ options: { dialect } }: Entity): boolean =>
  dialect?.updateBody ? dialect.updateBody === 'record' : dialect?.updateMethod === 'PUT';
