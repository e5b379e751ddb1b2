// Which component each entry belongs to, for the devtools.

/** In development, an error from the first render of each entry. Its stack names the component. */
export const callers = /* @__PURE__ */ new WeakMap<object, Error>();

/** Notes which component an entry belongs to. */
export function noteCaller(owner: object): void {
  if (!callers.has(owner)) callers.set(owner, new Error());
}
