// Writes the TypeScript types of records, and of the named schemas that they use.
import { type Fields, isContainer, own } from '../../core/json/json';
import { nameInRef, refOf } from '../document/refs';
import {
  type Properties,
  type Schemas,
  arrayIn,
  choicesOf,
  isFlaggedNullable,
  isTyped,
  objectIn,
  partsIn,
  typesOf,
} from '../document/schemas';
import { Names, typeName } from '../model/names';
import { commentOf, indent, keyOf, quote } from './code';

const SCALARS: Record<string, string> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  file: 'string',
  null: 'null',
};

/** A type as the members of its union. */
type Union = readonly string[];

const UNKNOWN: Union = ['unknown'];

function spell(union: Union): string {
  const members = [...new Set(union)].sort((a, b) => Number(a === 'null') - Number(b === 'null'));
  return !members.length || members.includes('unknown') ? 'unknown' : members.join(' | ');
}

/** A union where it has to be one term. */
function term(union: Union): string {
  const text = spell(union);
  return (new Set(union).size > 1 && text !== 'unknown') || /^[^{]* & |\} & /.test(text) ? `(${text})` : text;
}

const literal = (value: unknown): string =>
  typeof value === 'string' ? quote(value) : isContainer(value) ? 'unknown' : String(value);

/** Writes types, and collects the named schemas that they use. */
export class Types {
  readonly #names = new Names(['Dialect']);
  readonly #nameOf = new Map<Fields, string>();
  /** The named schemas that need a declaration, in the order in which they were met. */
  readonly #used: Fields[] = [];
  /** For each declared alias, the aliases that it is made of. An alias must not be made of itself. */
  readonly #madeOf = new Map<Fields, Set<Fields>>();

  constructor(private readonly schemas: Schemas) {}

  /** Takes the name for a record's type. With `schema`, other types refer to that schema by this name. */
  reserve(entity: string, schema?: Fields): string {
    const [name] = this.#names.take<[string]>([[typeName(entity)], [`${typeName(entity)}Record`]]);
    if (schema) this.#nameOf.set(schema, name);
    return name;
  }

  /** The members of an interface. `replaced` has the types that are not the schema's. */
  members(properties: Properties, replaced = new Map<string, string>(), rest?: Union): string {
    const lines = [...properties].map(([name, { schema, isRequired }]) => {
      const type = replaced.get(name) ?? spell(this.#union(schema));
      return `${commentOf(schema.description)}${keyOf(name)}${isRequired ? '' : '?'}: ${type};`;
    });
    // TypeScript wants each named property to fit the index signature.
    if (rest) lines.push(`[key: string]: ${properties.size ? 'unknown' : spell(rest)};`);
    const isShort = !properties.size && !lines.join().includes('\n');
    return isShort ? `{ ${lines.join('').slice(0, -1)} }` : `{\n${indent(lines.join('\n'))}\n}`;
  }

  /** The declarations of the named schemas that have been used, sorted by name. */
  declarations(): string[] {
    const declared: [string, string][] = [];
    // The list grows while it is walked.
    for (const schema of this.#used) {
      const name = this.#nameOf.get(schema) as string;
      const properties = this.schemas.propertiesOf(schema);
      const isInterface = properties.size > 0 && !choicesOf(schema).length;
      const declaration = isInterface
        ? `export interface ${name} ${this.members(properties, undefined, this.#rest(schema, properties))}`
        : `export type ${name} = ${spell(this.#ownUnion(schema, schema))};`;
      declared.push([name, commentOf(schema.description) + declaration]);
    }
    return declared.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, code]) => code);
  }

  /** `alias` is the named schema of which this type is a direct part, and not a property or an item. */
  #union(schema: Fields, alias?: Fields): Union {
    const union = this.#ownUnion(schema, alias);
    const isNullable =
      isFlaggedNullable(schema) ||
      (refOf(schema) !== undefined && isFlaggedNullable(this.schemas.refs.follow(schema)));
    return isNullable && union.length ? [...union, 'null'] : union;
  }

  #ownUnion(schema: Fields, alias?: Fields): Union {
    const ref = refOf(schema);
    if (ref !== undefined) return this.#named(ref, this.schemas.refs.follow(schema), alias);
    if ('const' in schema) return [literal(schema.const)];
    if (arrayIn(schema.enum).length) return arrayIn(schema.enum).map(literal);
    const choices = choicesOf(schema).filter(isTyped);
    const hasParts = choices.length > 0 || partsIn(schema).length > 0;
    const parts = [
      ...partsIn(schema).map((part) => this.#union(part, alias)),
      choices.flatMap((choice) => this.#union(choice, alias)),
      !hasParts || schema.properties ? this.#plain(schema) : [],
    ].filter((part) => spell(part) !== 'unknown');
    return parts.length > 1 ? [parts.map(term).join(' & ')] : (parts[0] ?? UNKNOWN);
  }

  #plain(schema: Fields): Union {
    const implied = schema.items
      ? ['array']
      : (schema.properties ?? schema.additionalProperties)
        ? ['object']
        : [];
    return (typesOf(schema).length ? typesOf(schema) : implied).map((type) => {
      if (type === 'array') return this.#array(schema);
      if (type !== 'object') return (own(SCALARS, String(type)) as string | undefined) ?? 'unknown';
      const properties = this.schemas.propertiesOf({
        properties: schema.properties,
        required: schema.required,
      });
      return this.members(properties, undefined, this.#rest(schema, properties));
    });
  }

  #array({ items, prefixItems }: Fields): string {
    const tuple = arrayIn(prefixItems ?? items).map((each) => spell(this.#union(objectIn(each))));
    return tuple.length ? `[${tuple.join(', ')}]` : `${term(this.#union(objectIn(items)))}[]`;
  }

  /** The type of an object's other properties, if it says that it has any or names none. */
  #rest({ additionalProperties }: Fields, properties: Properties): Union | undefined {
    if (properties.size) return additionalProperties ? UNKNOWN : undefined;
    return this.#union(objectIn(additionalProperties));
  }

  #named(ref: string, schema: Fields, alias?: Fields): Union {
    if (!isTyped(schema)) return UNKNOWN;
    if (alias && this.#leadsTo(schema, alias)) return [];
    if (alias) this.#madeOf.set(alias, (this.#madeOf.get(alias) ?? new Set<Fields>()).add(schema));
    if (!this.#nameOf.has(schema)) {
      const name = typeName(nameInRef(ref));
      this.#nameOf.set(schema, this.#names.take<[string]>([[name], [`${name}Schema`]])[0]);
      this.#used.push(schema);
    }
    return [this.#nameOf.get(schema) as string];
  }

  #leadsTo(from: Fields, to: Fields): boolean {
    const reached = new Set([from]);
    for (const each of reached) for (const next of this.#madeOf.get(each) ?? []) reached.add(next);
    return reached.has(to);
  }
}
