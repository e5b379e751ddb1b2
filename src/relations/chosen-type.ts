// Works out which of several entities a chosen record belongs to.
import { typeLike } from '../core/conventions/foreign-keys';
import type { Id } from '../core/entities/keys';
import type { Viewer } from '../core/host';
import { type Fields, isContainer, isObject } from '../core/json/json';
import { shownValue } from '../core/slice/selectors';
import { type Link, idIn, isTypeOf, linkForType, targetOf } from './links';

/** For each relation, a type as the server has last spelt it. */
const samples = new WeakMap<Link, string>();

/** Notes how the server spells a relation's types, so that a choice can be spelt the same way. */
export function noteType(link: Link, type: unknown): void {
  if (!linkForType(link, type).isUnknown && link.choices) samples.set(link, type as string);
}

/** The entity of a chosen record: by its `type`, or else because the store has that very record. */
function choiceFor({ slice, target }: Viewer, { name, choices = [] }: Link, record: Fields): Link {
  const isStoredAs = (link: Link): boolean => {
    const stored = shownValue(slice, targetOf(link, target, idIn(link, record) as Id).key);
    return (
      stored !== undefined &&
      Object.entries(record).every(
        ([key, value]) => value === null || isContainer(value) || stored[key] === value,
      )
    );
  };
  const named = choices.filter((link) => isTypeOf(link, record.type));
  const [found, other] = named.length ? named : choices.filter(isStoredAs);
  if (found && !other) return found;
  throw new TypeError(
    `"${name}" cannot tell which entity the chosen record belongs to. Add its type: { ...record, type: '${choices[0]?.to.name}' }.`,
  );
}

/**
 * A relation's type field after a choice, or no field for a relation to a single entity. A chosen id keeps the draft's
 * type.
 */
export function typeOfChoice(viewer: Viewer, link: Link, draft: Fields, given: unknown): Fields {
  const { typeKey } = link;
  if (!typeKey) return {};
  const present = draft[typeKey];
  const choice = isObject(given) ? choiceFor(viewer, link, given) : undefined;
  if (!choice || isTypeOf(choice, present)) return { [typeKey]: present };
  const sample = linkForType(link, present).isUnknown ? samples.get(link) : (present as string);
  return { [typeKey]: sample ? typeLike(sample, linkForType(link, sample).to, choice.to) : choice.to.name };
}
