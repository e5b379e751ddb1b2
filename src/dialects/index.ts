// Presets for common backends. Each is a plain dialect, so it can be spread and changed.
export { djangoRest } from './django-rest';
export { jsonApi } from './json-api';
export { jsonServer } from './json-server';
export { laravel } from './laravel';
export type { PresetOptions } from './options';
export { rails } from './rails';
export { spring } from './spring';
