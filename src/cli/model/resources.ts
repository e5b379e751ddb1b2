// Joins the places that hold the same records into entities, and names them.
import { PARAMETER } from '../document/operations';
import { Names, camelCase, pluralOf, singular, wordsOf } from './names';
import { type Place, routeKey } from './places';

/** An entity in the making. */
export interface Resource {
  name: string;
  plural: string;
  /** Its URL's segments after any parent. */
  path: string;
  isSingleton: boolean;
  /** The least nested first. */
  places: Place[];
  parents: Resource[];
  isShallow: boolean;
}

const recordOperations = ({ operations }: Place): number =>
  [operations.load, operations.update, operations.delete].filter(Boolean).length;

/** The schema of a resource's records, with the place that has it. */
export const mainPlace = ({ places }: Pick<Resource, 'places'>): Place =>
  places.find(({ loaded, isFromBody }) => loaded && !isFromBody) ??
  places.find(({ isFromBody }) => !isFromBody) ??
  places.find(({ record }) => record) ??
  (places[0] as Place);

/** Whether the records of a resource's place have their own URLs there. */
export const usesRecordsOf = ({ isShallow }: Resource, { parent }: Place): boolean => !isShallow || !parent;

function isAbove(upper: Resource, lower: Resource, seen = new Set<Resource>()): boolean {
  if (seen.has(lower)) return false;
  seen.add(lower);
  return upper === lower || lower.parents.some((parent) => isAbove(upper, parent, seen));
}

function mayJoin(resource: Resource, place: Place, parent: Resource | undefined): boolean {
  if (resource.isSingleton || place.isSingleton || !parent || isAbove(resource, parent)) return false;
  const main = mainPlace(resource);
  if (main.record && main.record === place.record) return true;
  // Without the same schema, two places with URLs for single records may count their ids separately.
  const hasRecords = resource.places.some(recordOperations);
  return (
    hasRecords !== recordOperations(place) > 0 &&
    (main.isFromBody || place.isFromBody || isRowOf(main, place))
  );
}

/** Whether a place only lists and creates, and so may show the other place's records in a shorter form. */
const isRowOf = (main: Place, place: Place): boolean =>
  !main.parent && !recordOperations(place) && !main.operations.list;

function name(resource: Resource, names: Names): void {
  const { tail, route } = resource.places[0] as Place;
  const given = wordsOf(tail.at(-1) as string);
  const words = resource.isSingleton && given.length ? given : singular(given);
  const plural = pluralOf(words, given.at(-1));
  const outer = route.slice(0, -1).findLast((segment) => segment !== PARAMETER);
  const starts = [[], ...(outer ? [singular(wordsOf(outer))] : [])];
  const choices = starts.map((start) =>
    (resource.isSingleton ? [words] : [words, plural]).map((each) => camelCase([...start, ...each])),
  );
  const [taken = '', takenPlural = ''] = names.take(choices);
  Object.assign(resource, { name: taken, plural: takenPlural });
}

/** The resources of some places, parents first. */
export function resourcesOf(places: readonly Place[]): Resource[] {
  const resources: Resource[] = [];
  const byPath = new Map<string, Resource[]>();
  const byPlace = new Map<Place | undefined, Resource>();
  for (const place of places) {
    const path = routeKey(place.tail);
    const parent = byPlace.get(place.parent);
    const alike = byPath.get(path) ?? [];
    let resource = alike.find((each) => mayJoin(each, place, parent));
    if (!resource) {
      resource = {
        name: '',
        plural: '',
        path,
        isSingleton: place.isSingleton,
        places: [],
        parents: [],
        isShallow: false,
      };
      resources.push(resource);
      alike.push(resource);
      byPath.set(path, alike);
    }
    resource.places.push(place);
    if (parent && !resource.parents.includes(parent)) resource.parents.push(parent);
    byPlace.set(place, resource);
  }

  const parentPlaces = new Set(places.map(({ parent }) => parent));
  const names = new Names([]);
  for (const resource of resources) {
    const [first, ...nested] = resource.places as [Place, ...Place[]];
    // A child's URL starts with its parent's, so a parent with children under its nested URL has to use that URL.
    const isOwnUrlEnough = nested.every(
      (place) => recordOperations(place) <= recordOperations(first) && !parentPlaces.has(place),
    );
    resource.isShallow = !first.parent && nested.length > 0 && recordOperations(first) > 0 && isOwnUrlEnough;
  }
  // Where two want the same name, a collection gets it before a singleton does.
  for (const resource of resources.toSorted((a, b) => Number(a.isSingleton) - Number(b.isSingleton)))
    name(resource, names);
  return resources;
}
