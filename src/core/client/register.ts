// Infers names and record types from the configuration that an app registers.
import type { TypeOf } from '../entities/configuration';
import type { Fields } from '../json/json';
import type { StandardSchema } from '../json/standard-schema';

/**
 * Add your configuration here, and names, records and paths are typed everywhere.
 * @example declare module 'reflorp' { interface Register { configuration: typeof configuration } }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps fill it in
export interface Register {}

type Entities = Register extends { configuration: { entities: infer Declared } }
  ? Declared
  : Record<string, object>;

/** An entity's name. */
export type EntityName = keyof Entities & string;

type PluralOf<N extends EntityName> = Entities[N] extends { singleton: true }
  ? never
  : Entities[N] extends { plural: infer Plural extends string }
    ? Plural
    : `${N}s`;

/** An entity's plural, which names its lists. */
export type ListName = string extends EntityName ? string : { [N in EntityName]: PluralOf<N> }[EntityName];

/** A schema's output type as it is stored in JSON, where a `Date` is a string. */
type Stored<T> = T extends Date ? string : T extends object ? { [Key in keyof T]: Stored<T[Key]> } : T;

type SendsParsed<Options> = Options extends { sendParsed: infer Own }
  ? Own
  : Register extends { configuration: { sendParsed: infer Shared } }
    ? Shared
    : false;

type DeclaredType<Options> = Options extends { type: TypeOf<infer T> }
  ? T
  : Options extends { schema: StandardSchema<infer T> }
    ? unknown extends T
      ? Fields
      : SendsParsed<Options> extends true
        ? Stored<T>
        : T
    : Fields;

/** The record type of an entity, by its name or its plural. */
export type RecordOf<Name extends string> = string extends EntityName
  ? Fields
  : { [N in EntityName]: Name extends N | PluralOf<N> ? DeclaredType<Entities[N]> : never }[EntityName];

type RelationsOf<N> = N extends EntityName
  ? Entities[N] extends { relations: infer Declared }
    ? Declared
    : object
  : never;

/** A relation may lead to several entities. */
type PathsFromEach<N, Depth extends unknown[]> = N extends unknown ? PathsFrom<N, Depth> : never;

type PathsFrom<N, Depth extends unknown[]> = Depth['length'] extends 4
  ? never
  : {
      [Field in keyof RelationsOf<N> & string]: RelationsOf<N>[Field] extends { entity: infer To }
        ? Field | `${Field}.${PathsFromEach<To, [...Depth, Field]>}`
        : never;
    }[keyof RelationsOf<N> & string];

/** What an entry for an entity, or for its plural, may `include`: up to four relations, with dots between them. */
export type IncludeOf<Name extends string> = string extends EntityName
  ? string
  : { [N in EntityName]: Name extends N | PluralOf<N> ? PathsFrom<N, []> : never }[EntityName];
