// The public API. Whatever is exported here has to be kept, and a test pins the list. A type that shows in it but is
// not exported is an alias, never an interface: an app's own declarations can spell out the one and not the other.
export { type Client, type ClientOptions, createClient } from './client/client';
export { EntityListState } from './state/entity-list-state';
export { EntityState } from './state/entity-state';
export type { ListEntry, RecordEntry } from './client/entries';
export type { Result } from './engine/result';
export { PromiseState } from './state/properties/promise-state';
export { type Selectors, createSelectors } from './client/selectors';
export type { EntityName, ListName, RecordOf, Register } from './client/register';
export {
  type Configuration,
  type EntityConfiguration,
  type EntityOptions,
  type RequestOptions,
  type UrlRequest,
  defineConfiguration,
  typeOf,
} from './entities/configuration';
export type { Dialect, DialectContext, Page, Reply } from './entities/dialect';
export { type Failure, ReflorpError } from './entities/failure';
export type { Id } from './entities/keys';
export type { Plugin } from './entities/plugin';
export type { Query } from './entities/urls/query';
export type { Relation } from './entities/relation';
export type { Address } from './entities/target';
export type { Uploads } from './entities/uploads';
export type { Fields } from './paths/json';
export type { PathOf, ValueAt, ValueInput } from './paths/types';
export type { CallOptions } from './http/actions';
export type { Conflict } from './edits/edits';
export type { FieldError } from './paths/errors';
export type { StandardSchema } from './paths/standard-schema';
export { Container, type ContainerProps } from './react/container';
export { useClient } from './react/context';
export type { ReflorpOptions } from './react/hoc-types';
export { useEntity, useEntityList, useSuspenseEntity, useSuspenseEntityList } from './react/hooks';
export { Hydrate, type HydrateProps } from './react/hydrate';
export { type RequestState, useRequest } from './react/use-request';
export { reflorp } from './react/reflorp';
export { type ReflorpState, reducer } from './store/reducer';
