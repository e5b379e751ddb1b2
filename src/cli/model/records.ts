// What the schemas say of an entity's records: their fields, their id and their relations.
import { idCandidates, pointedAtBy } from '../../core/conventions/openapi/suspects';
import type { Fields } from '../../core/json/json';
import type { Operation } from '../document/operations';
import { nameInRef, refOf } from '../document/refs';
import { type Properties, type Schemas, choicesOf, isTyped, typesOf } from '../document/schemas';
import { singular, wordsOf } from './names';
import { type Resource, mainPlace } from './resources';

/** A field that holds records of another entity. */
export interface RelationField {
  to: Resource;
  isMany: boolean;
  /** The field under which requests take the ids, if that is another. */
  key: string | undefined;
}

/** An entity's records. */
export interface RecordModel {
  schema: Fields | undefined;
  fields: Properties;
  /** It is absent for a singleton, and if no field can be the id. */
  idField: string | undefined;
  readOnly: string[];
  secret: string[];
  relations: Map<string, RelationField>;
}

/** How deep inside a record `readOnly` and `secret` fields are looked for. */
const MAX_DEPTH = 3;

const spelling = (name: string): string => wordsOf(name).join('');

/** The fields of all of a resource's request bodies. */
const writtenFields = (schemas: Schemas, { places }: Resource): Properties =>
  new Map(places.flatMap(({ bodies }) => bodies.flatMap(({ schema }) => [...schemas.fieldsOf(schema)])));

function idParameter({ places }: Resource): Operation['last'] {
  return places
    .map(({ operations: { load, update, delete: del } }) => (load ?? update ?? del)?.last)
    .find(Boolean);
}

function idFieldOf(resource: Resource, fields: Properties, isFromBody: boolean): string | undefined {
  const parameter = spelling(idParameter(resource)?.name ?? 'id');
  const names = [...fields.keys()];
  // `{slug}` and `{articleSlug}` both name the field `slug`.
  const named =
    names.find((name) => spelling(name) === parameter && name !== '_id') ??
    names.find((name) => name !== '_id' && spelling(resource.name + name) === parameter);
  if (named ?? (fields.has('id') || isFromBody)) return named ?? 'id';
  const [only, other] = new Set(idCandidates(resource.name).filter((name) => fields.has(name)));
  return other ? undefined : only;
}

/** Reads the records of all resources. */
export class RecordModels {
  readonly #models = new Map<Resource, RecordModel>();
  /** For each record's schema, the resource that other schemas mean by it. */
  readonly owners = new Map<Fields, Resource>();

  constructor(
    private readonly schemas: Schemas,
    resources: readonly Resource[],
  ) {
    const rank = (resource: Resource): number => {
      const { isFromBody, loaded, rows } = mainPlace(resource);
      const names = schemas.layersOf((loaded ?? rows)?.schema).map((layer) => nameInRef(refOf(layer) ?? ''));
      const isNamesake = names.map(spelling).includes(spelling(resource.name));
      return Number(isNamesake) + Number(!resource.isSingleton) * 2 + Number(!isFromBody) * 4;
    };
    for (const resource of resources.toSorted((a, b) => rank(b) - rank(a))) {
      const { record, isFromBody } = mainPlace(resource);
      if (record && !isFromBody && !this.owners.has(record)) this.owners.set(record, resource);
    }
    for (const resource of resources) this.#models.set(resource, this.#read(resource));
    for (const resource of resources) this.#relate(resource);
  }

  of(resource: Resource): RecordModel {
    return this.#models.get(resource) as RecordModel;
  }

  /** The resources whose records a schema holds. Ids beside them count for nothing, as in "an id or the record". */
  heldBy(schema: Fields): { held: (Resource | undefined)[]; isMany: boolean } {
    const { schemas } = this;
    const items = schemas.itemsOf(schema);
    const inner = schemas.inner(items ?? schema);
    const choices = this.owners.has(inner) ? [inner] : choicesOf(inner).map((each) => schemas.inner(each));
    const objects = choices.filter((each) => !schemas.isScalar(each) && typesOf(each).join() !== 'null');
    return { held: objects.map((each) => this.owners.get(each)), isMany: items !== undefined };
  }

  #read(resource: Resource): RecordModel {
    const { schemas } = this;
    const { record: schema, isFromBody } = mainPlace(resource);
    const written = writtenFields(schemas, resource);
    const fields = schemas.fieldsOf(schema);
    for (const [name, field] of fields)
      if (schemas.has(field.schema, 'writeOnly', true)) fields.set(name, { ...field, isRequired: false });
    // A form binds to the fields that only requests have, such as a password.
    for (const [name, field] of written)
      if (!fields.has(name)) fields.set(name, { ...field, isRequired: false });
    const idField = resource.isSingleton ? undefined : idFieldOf(resource, fields, isFromBody);
    const given = idParameter(resource)?.schema ?? {};
    const id =
      (idField && fields.get(idField)?.schema) || (isTyped(given) ? given : { type: ['number', 'string'] });
    const all: Properties = idField
      ? new Map([
          [idField, { schema: id, isRequired: true }],
          ...[...fields].filter(([name]) => name !== idField),
        ])
      : fields;
    const isSecret = (each: Fields): boolean => schemas.has(each, 'format', 'password');
    return {
      schema,
      fields: all,
      idField,
      readOnly: this.#pathsWhere(fields, (each) => schemas.has(each, 'readOnly', true)),
      secret: [...new Set([...this.#pathsWhere(fields, isSecret), ...this.#pathsWhere(written, isSecret)])],
      relations: new Map(),
    };
  }

  /** The dotted paths of the fields that pass a test, also inside objects and rows that are no entities. */
  #pathsWhere(
    fields: Properties,
    test: (schema: Fields) => boolean,
    trail: readonly Fields[] = [],
  ): string[] {
    const { schemas } = this;
    return [...fields].flatMap(([name, { schema }]) => {
      // A nested row's id has to be sent, or the server would make another row.
      if (test(schema)) return trail.length && name === 'id' ? [] : [name];
      const inner = schemas.inner(schemas.itemsOf(schema) ?? schema);
      if (trail.length + 1 >= MAX_DEPTH || trail.includes(inner) || this.heldBy(schema).held.some(Boolean))
        return [];
      return this.#pathsWhere(schemas.fieldsOf(inner), test, [...trail, inner]).map(
        (path) => `${name}.${path}`,
      );
    });
  }

  /** Whether an id is enough to find a record of `to` from a record of `from`. */
  canRelate(from: Resource, to: Resource, isMany: boolean): boolean {
    const isFlat = to.isShallow || to.parents.length !== 1;
    return this.of(to).idField !== undefined && (isFlat || (isMany && to.parents[0] === from));
  }

  #relate(resource: Resource): void {
    const { fields, relations, schema: record } = this.of(resource);
    const written = writtenFields(this.schemas, resource);
    const shown = this.schemas.fieldsOf(record);
    for (const [name, { schema }] of fields) {
      const {
        held: [to, ...others],
        isMany,
      } = this.heldBy(schema);
      if (!to || others.length || !this.canRelate(resource, to, isMany) || /[.[\]]|^__proto__$/.test(name))
        continue;
      const isKey = (each: string): boolean => {
        const { name: pointed = '', isMany: areMany } = pointedAtBy(each) ?? {};
        return areMany === isMany && singular(wordsOf(pointed)).join() === singular(wordsOf(name)).join();
      };
      const takesName = written.has(name) && !this.schemas.has(written.get(name)?.schema, 'readOnly', true);
      const key = takesName ? undefined : [...written.keys()].find(isKey);
      if (key && !shown.has(key)) fields.delete(key);
      relations.set(name, { to, isMany, key });
    }
  }
}
