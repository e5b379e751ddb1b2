// Copies a component's static members to its wrapper.

// The statics that are not copied, since React or JavaScript would apply them to the wrapper itself.
const RESERVED =
  /^(name|length|prototype|caller|arguments|\$\$typeof|render|type|compare|displayName|contextTypes?|childContextTypes|defaultProps|propTypes|getDerivedState.*)$/;

/** Copies the statics of `from`, inherited ones too, that `to` does not have. */
export function hoist<T extends object>(to: T, from: object, reserved = RESERVED): T {
  for (
    let source: unknown = from;
    source && source !== Function.prototype && source !== Object.prototype;
    source = Object.getPrototypeOf(source)
  ) {
    for (const key of Reflect.ownKeys(source)) {
      if (Object.hasOwn(to, key) || reserved.test(String(key))) continue;
      Object.defineProperty(to, key, Object.getOwnPropertyDescriptor(source, key) as PropertyDescriptor);
    }
  }
  return to;
}

/** The name under which a component shows in messages and in React's tools. */
export const displayNameOf = ({ displayName, name }: { displayName?: string; name?: string }): string =>
  displayName || name || 'Component';
