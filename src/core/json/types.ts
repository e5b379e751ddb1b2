// Checks a path against a type. It walks the one path given, so types that refer to each other are fine.

type Dotted<P extends string> = P extends `${infer Head}[${infer Key}]${infer Tail}`
  ? Dotted<`${Head}.${Key}${Tail}`>
  : P;

type Child<T, Key extends string> = unknown extends T
  ? unknown
  : T extends readonly (infer Item)[]
    ? Key extends `${number}`
      ? Item
      : never
    : T extends object
      ? Key extends keyof T
        ? T[Key]
        : Key extends `${infer Index extends number & keyof T}`
          ? T[Index]
          : never
      : never;

type Walk<T, P extends string> = P extends `${infer Head}.${infer Tail}`
  ? Walk<Child<T, Head>, Tail>
  : Child<T, P>;

/** The type at path `P` of `T`: `never` for a wrong path, and `unknown` for one that is just a `string`. */
export type ValueAt<T, P extends string> = string extends P ? unknown : P extends '' ? T : Walk<T, Dotted<P>>;

/** `P` if `T` has that path, and otherwise the keys of `T`, which editors then suggest. */
export type PathOf<T, P extends string> = [ValueAt<T, P>] extends [never] ? keyof T & string : P;

/** `PathOf` for each of several paths. */
export type PathsOf<T, P extends string> = P extends unknown ? PathOf<T, P> : never;

type IdOf<T> = T extends { id: infer Id }
  ? Id
  : T extends readonly (infer Row extends { id: unknown })[]
    ? (Row | Row['id'])[]
    : never;

/** Allows a file wherever `T` has a string or an object, since a server represents a saved file as one of the two. */
type FileFor<T> = T extends readonly (infer Item)[]
  ? readonly (Item | FileFor<Item>)[]
  : T extends object
    ? Blob | { [Key in keyof T]: T[Key] | FileFor<T[Key]> }
    : string extends T
      ? Blob
      : never;

/**
 * What may be assigned to a field of type `T`. Besides `T`, it accepts a `Date` for an ISO string, an id for a related
 * record, and (with `uploads`) a file for the server's representation of a file.
 */
export type ValueInput<T> = (string extends T ? T | Date : T | IdOf<T>) | FileFor<T>;
