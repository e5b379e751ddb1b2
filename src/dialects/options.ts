/** What every preset takes. */
export interface PresetOptions {
  /** camelCase in the app and snake_case on the wire. Default: off, which renames no key. */
  snakeCase?: boolean;
}
