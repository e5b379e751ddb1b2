// The mounted inputs of each draft's forms.
import { storedPath } from '../entities/relation';
import type { Target } from '../entities/target';
import { addAt, removeAt } from '../helpers/sets';
import { type Path, parsePath } from '../json/path';
import { type Editor, type Engine, perEngine } from './engine';
import type { FormPart } from './types/form-part';

const setsOf = perEngine('forms', () => new Map<string, Set<FormPart>>());

/** The mounted parts of all forms, by their draft's key. */
export const partsByKey: (engine: Engine) => ReadonlyMap<string, ReadonlySet<FormPart>> = setsOf;

/** Makes a part belong to a target's draft or, without a target, to none. */
export function placePart(engine: Engine, part: FormPart, target?: Target): void {
  if (part.target) removeAt(setsOf(engine), part.target.key, part);
  part.target = target;
  if (target) addAt(setsOf(engine), target.key, part);
}

/** The mounted parts of a draft's forms that pass a test. */
export function partsOf({ engine, target }: Editor, test: (part: FormPart) => unknown): FormPart[] {
  const parts: FormPart[] = [];
  for (const part of partsByKey(engine).get(target.key) ?? []) if (test(part)) parts.push(part);
  return parts;
}

/** The path that a part binds, as the store has it. */
export const boundPath = ({ target }: Editor, { name = '' }: FormPart): Path =>
  parsePath(storedPath(target.entity, name));
