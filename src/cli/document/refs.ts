// Follows the `$ref`s inside a document. One that leads out of the document is never followed.
import { type Fields, isContainer, isObject, own } from '../../core/json/json';
import { getIn } from '../../core/json/path';

/** The keys whose own keys are names, so that a property may be called `example` or `default`. */
const NAME_HOLDERS = /^(properties|responses|schemas|definitions|\$defs|parameters|headers|requestBodies)$/;

/** The keys whose values are data, in which `$ref` means nothing. */
const DATA = /^(examples?|default|enum|const|x-.*)$/;

/** A value's `$ref`, if it has one. */
export function refOf(value: unknown): string | undefined {
  const ref = own(value, '$ref');
  return typeof ref === 'string' ? ref : undefined;
}

function keysOf(ref: string): string[] {
  const decode = (key: string): string => {
    try {
      return decodeURIComponent(key);
    } catch {
      return key;
    }
  };
  return ref
    .split('/')
    .slice(1)
    .map((key) => decode(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The name at the end of a `$ref`. */
export const nameInRef = (ref: string): string => keysOf(ref).at(-1) ?? '';

/** A document's references. */
export class Refs {
  /** The references to other files. */
  readonly remote = new Set<string>();

  /** Throws for a reference that leads nowhere. */
  constructor(private readonly document: Fields) {
    this.#check(document, []);
  }

  /** The object that a value stands for. It is empty if the value is no object, or lies in another file. */
  follow(value: unknown): Fields {
    const trail = new Set<string>();
    for (let ref = refOf(value); ref !== undefined; ref = refOf(value)) {
      if (trail.has(ref)) throw new Error(`The $ref "${ref}" leads only back to itself. Give it a schema.`);
      trail.add(ref);
      value = this.#at(ref);
    }
    return isObject(value) ? value : {};
  }

  #at(ref: string): unknown {
    return ref.startsWith('#/') ? getIn(this.document, keysOf(ref)) : undefined;
  }

  #check(value: unknown, path: string[], holdsNames = false): void {
    if (!isContainer(value)) return;
    const ref = holdsNames ? undefined : refOf(value);
    if (ref !== undefined && !ref.startsWith('#')) this.remote.add(ref);
    else if (ref !== undefined && this.#at(ref) === undefined)
      throw new Error(`The $ref "${ref}" at ${path.join('.')} leads nowhere. Correct it in the document.`);
    else if (ref !== undefined) this.follow(value);
    for (const [key, child] of Object.entries(value)) {
      if (!holdsNames && DATA.test(key)) continue;
      path.push(key);
      this.#check(child, path, !holdsNames && isObject(child) && NAME_HOLDERS.test(key));
      path.pop();
    }
  }
}
