// All that has been made of a document.
import type { Fields } from '../../core/json/json';
import { type Operation, operationsOf } from '../document/operations';
import { Refs } from '../document/refs';
import { Schemas } from '../document/schemas';
import { conventionsOf } from './dialects';
import { placesOf } from './places';
import { RecordModels } from './records';
import { type Resource, resourcesOf } from './resources';

/** A document's operations and entities. */
export interface Model {
  schemas: Schemas;
  operations: readonly Operation[];
  resources: readonly Resource[];
  models: RecordModels;
  conventions: ReturnType<typeof conventionsOf>;
}

/** Reads a document's paths under `prefix`. It throws for a broken `$ref`. */
export function modelOf(document: Fields, prefix: string | undefined): Model {
  const schemas = new Schemas(new Refs(document));
  const operations = operationsOf(document, schemas.refs, prefix);
  const resources = resourcesOf(placesOf(operations, schemas));
  const models = new RecordModels(schemas, resources);
  return { schemas, operations, resources, models, conventions: conventionsOf(schemas, resources, models) };
}
