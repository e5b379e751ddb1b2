// Reads schemas, however their parts are spread over `$ref`, `allOf`, `oneOf` and `anyOf`.
import { type Fields, isArray, isObject } from '../../core/json/json';
import { type Refs, refOf } from './refs';

/** One property of an object. */
export interface Property {
  schema: Fields;
  isRequired: boolean;
}

/** An object's properties, by name. */
export type Properties = Map<string, Property>;

/** A value as an object. Anything else is an empty object. */
export const objectIn = (value: unknown): Fields => (isObject(value) ? value : {});

/** A value as an array. Anything else is an empty array. */
export const arrayIn = (value: unknown): readonly unknown[] => (isArray(value) ? value : []);

/** A schema's `type`, which may be several. */
export const typesOf = ({ type }: Fields): unknown[] => [type ?? []].flat();

/** The members of a schema's `oneOf` or `anyOf`. */
export const choicesOf = ({ oneOf, anyOf }: Fields): Fields[] => arrayIn(oneOf ?? anyOf).map(objectIn);

/** The members of a schema's `allOf` that say anything of its type. */
export const partsIn = (schema: Fields): Fields[] => arrayIn(schema.allOf).map(objectIn).filter(isTyped);

/** Whether a schema says anything of a value's type. */
export const isTyped = (schema: Fields): boolean =>
  [
    '$ref',
    'type',
    'properties',
    'additionalProperties',
    'items',
    'allOf',
    'oneOf',
    'anyOf',
    'enum',
    'const',
  ].some((key) => key in schema);

const isNull = (schema: Fields): boolean => typesOf(schema).join() === 'null';

/** Whether a schema allows `null` by a flag or by its `type`. */
export const isFlaggedNullable = (schema: Fields): boolean =>
  schema.nullable === true || schema['x-nullable'] === true || typesOf(schema).includes('null');

/** A document's schemas. */
export class Schemas {
  readonly #properties = new Map<Fields, Properties>();

  constructor(readonly refs: Refs) {}

  /** A schema and the schemas that it merely wraps, from the outside in. A choice between a schema and `null` is a wrapper. */
  layersOf(value: unknown): Fields[] {
    const layers: Fields[] = [];
    let schema: Fields | undefined = objectIn(value);
    while (schema && !layers.includes(schema)) {
      layers.push(schema);
      const inner: Fields[] = [...partsIn(schema), ...choicesOf(schema).filter((each) => !isNull(each))];
      if (refOf(schema) !== undefined) schema = this.refs.follow(schema);
      else schema = inner.length === 1 && !schema.properties ? inner[0] : undefined;
    }
    return layers;
  }

  /** The schema inside all wrappers. */
  inner(value: unknown): Fields {
    return this.layersOf(value).at(-1) as Fields;
  }

  /** Whether a schema, or one that it wraps, has a keyword with this value. */
  has(value: unknown, keyword: string, expected: unknown): boolean {
    return this.layersOf(value).some((layer) => layer[keyword] === expected);
  }

  /** Whether a schema allows `null`. */
  isNullable(value: unknown): boolean {
    return this.layersOf(value).some((layer) => isFlaggedNullable(layer) || choicesOf(layer).some(isNull));
  }

  /** The schema of an array's items, if the schema is an array's. */
  itemsOf(value: unknown): Fields | undefined {
    const schema = this.inner(value);
    return typesOf(schema).includes('array') || 'items' in schema ? objectIn(schema.items) : undefined;
  }

  /** Whether a schema is a text's, a number's or a boolean's. */
  isScalar(value: unknown): boolean {
    const schema = this.inner(value);
    const isPlain = (each: Fields): boolean =>
      typesOf(each).some((type) => /string|number|integer|boolean|file/.test(String(type)));
    const choices = choicesOf(schema).filter((each) => !isNull(each));
    return isPlain(schema) || (choices.length > 0 && choices.every((each) => isPlain(this.inner(each))));
  }

  /** A schema's own properties and those of its `allOf`. */
  propertiesOf(value: unknown): Properties {
    const schema = this.refs.follow(value);
    const known = this.#properties.get(schema);
    if (known) return known;
    const found: Properties = new Map();
    // A schema that includes itself finds what is known so far.
    this.#properties.set(schema, found);
    const parts = arrayIn(schema.allOf);
    const own = Object.entries(objectIn(schema.properties)).map(([name, each]): [string, Property] => [
      name,
      { schema: objectIn(each), isRequired: false },
    ]);
    for (const [name, { schema: each, isRequired }] of [
      ...parts.flatMap((part) => [...this.propertiesOf(part)]),
      ...own,
    ]) {
      const former = found.get(name);
      found.set(name, {
        schema: former && !isTyped(each) ? { ...former.schema, ...each } : each,
        isRequired: isRequired || Boolean(former?.isRequired),
      });
    }
    for (const name of [schema, ...parts.map((part) => this.refs.follow(part))].flatMap(({ required }) =>
      arrayIn(required),
    )) {
      const property = found.get(name as string);
      if (property) property.isRequired = true;
    }
    return found;
  }

  /** The properties of a record. If it has several kinds, it has those of all kinds, and needs those that each needs. */
  fieldsOf(value: unknown): Properties {
    const schema = this.inner(value);
    const kinds = choicesOf(schema)
      .map((each) => this.propertiesOf(this.inner(each)))
      .filter(({ size }) => size);
    const fields = new Map(this.propertiesOf(schema));
    for (const name of new Set(kinds.flatMap((kind) => [...kind.keys()]))) {
      const versions = kinds.map((kind) => kind.get(name));
      const schemas = [
        ...new Map(
          versions.flatMap((each) => (each ? [[JSON.stringify(each.schema), each.schema] as const] : [])),
        ).values(),
      ];
      const isRequired = versions.every((each) => each?.isRequired) || Boolean(fields.get(name)?.isRequired);
      fields.set(name, {
        schema: schemas.length > 1 ? { anyOf: schemas } : (schemas[0] as Fields),
        isRequired,
      });
    }
    return fields;
  }
}
