// The public API. Whatever is exported here has to be kept, and a test pins the list. A type that shows in it but is
// not exported is an alias, never an interface: an app's own declarations can spell out the one and not the other.
export { type Client, type ClientOptions, createClient } from './core/client/client';
export { EntityListState } from './core/observers/entity-list-state';
export { EntityState } from './core/observers/entity-state';
export type { ListEntry, RecordEntry } from './core/client/entries';
export type { Result } from './core/entities/result';
export { PromiseState } from './core/observers/properties/promise-state';
export { type Selectors, createSelectors } from './core/client/selectors';
export type { EntityName, ListName, RecordOf, Register } from './core/client/register';
export {
  type Configuration,
  type EntityConfiguration,
  type EntityOptions,
  type RequestOptions,
  type UrlRequest,
  defineConfiguration,
  typeOf,
} from './core/entities/configuration';
export type { Dialect, DialectContext, Page, Reply } from './core/entities/dialect';
export { type Failure, ReflorpError } from './core/entities/failure';
export type { Id } from './core/entities/keys';
export type { Plugin } from './core/entities/plugin';
export type { Query } from './core/entities/urls/query';
export type { Relation } from './core/entities/relation';
export type { Address } from './core/entities/target';
export type { Uploads } from './core/entities/uploads';
export type { Fields } from './core/json/json';
export type { PathOf, ValueAt, ValueInput } from './core/json/types';
export type { CallOptions } from './core/http/actions';
export type { Conflict } from './core/merging/edits';
export type { FieldError } from './core/json/errors';
export type { StandardSchema } from './core/json/standard-schema';
export { Container, type ContainerProps } from './react/container';
export { useClient } from './react/context';
export type { ReflorpOptions } from './react/hoc-types';
export { useEntity, useEntityList, useSuspenseEntity, useSuspenseEntityList } from './react/hooks';
export { Hydrate, type HydrateProps } from './react/hydrate';
export { type RequestState, useRequest } from './react/use-request';
export { reflorp } from './react/reflorp';
export { type ReflorpState, reducer } from './core/slice/reducer';
