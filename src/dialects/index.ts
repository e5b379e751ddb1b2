// Presets for common backends. Each is a plain dialect, so it can be spread and changed.
export { directus } from './directus';
export { djangoRest } from './django-rest';
export { type JsonApiOptions, jsonApi } from './json-api';
export { jsonServer } from './json-server';
export { laravel } from './laravel';
export type { PresetOptions } from './options';
export { type RailsOptions, rails } from './rails';
export { type SpringOptions, spring } from './spring';
export { strapi } from './strapi';
