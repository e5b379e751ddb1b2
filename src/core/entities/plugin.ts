// The type that the configuration needs for plugins. Their code is in their own entry points.

/** A capability that acts by itself, such as `persist()` of `reflorp/persist`. */
export type Plugin = {
  readonly name: string;
  readonly start: (host: never) => () => void;
};
